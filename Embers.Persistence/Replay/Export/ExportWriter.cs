using System.Buffers;
using System.Text.Json;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// Writes one player's logs as JSON Lines in the order of time, so that a file that is cut off is whole up to the cut.
/// Each log starts with a snapshot from when it became part of the screen, and has no gaps from there. A version of the
/// packs comes before the first event that needs it.
/// </summary>
internal sealed class ExportWriter(IReplaySource source, Stream output, CancellationToken cancellationToken) : IDisposable
{
    private const int SnapshotEvery = 256;
    private const int FlushBytes = 64 << 10;

    private readonly ArrayBufferWriter<byte> _buffer = new();
    private readonly Utf8JsonWriter _json = new(Stream.Null);
    private readonly Dictionary<EntityId, long> _written = [];
    private readonly HashSet<string> _writtenFiles = [];

    /// <summary>Whether the packs are written too. Only a reader that draws or translates needs them.</summary>
    public bool HasPacks { get; init; } = true;

    /// <summary>Gives the number of events written. If the log is damaged the file gets no end mark, and this throws.</summary>
    public async Task<long> WriteAsync(
        ReplayLog log, string player, DateTimeOffset? from, DateTimeOffset? to, IProgress<DateTimeOffset>? progress)
    {
        var extent = await log.ExtentAsync(player, cancellationToken);
        var end = to < log.Now(extent) ? Schedule.Instant(to.Value) : log.Now(extent);
        var firstMessage = await log.FirstMessageAsync(player, cancellationToken);
        var header = new ExportHeader(ExportHeader.Version, EventFormat.Version, player, ReplayLog.Start(extent, from), end, firstMessage);
        _json.Reset(_buffer);
        JsonSerializer.Serialize(_json, header, JsonSerializerOptions.Web);
        await EndLineAsync();

        await WriteChangesAsync(header);
        await using var logs = new MergedLogs(source, extent, Audience.Player(header.Player), cancellationToken)
        {
            DueUntil = header.To,
            OnAttach = AttachAsync,
        };
        await logs.SeekAsync(header.From);
        var count = 0L;
        while (await logs.NextAsync(header.To) is { } change && logs.ProblemBy(change.Event.At) is null)
        {
            // What is only due follows from what is written, in the file as in the log.
            if (change.IsWritten)
            {
                await WritePacksAsync((change.Event as ViewerDescribed)?.Details.Packs);
                await WriteAsync(new StoredEvent(change.After.Id, change.After.Sequence, change.Event));
                await (SnapshotWriter.IsWorthKeeping(change.After, SnapshotEvery) ? WriteAsync(change.After) : default);
                progress?.Report(change.Event.At);
                count++;
            }
        }

        var problem = logs.ProblemBy(header.To);
        await (problem is null ? WriteAsync(default(ExportLine)) : default);
        await FlushAsync();
        return problem is null ? count : throw problem;
    }

    public void Dispose() => _json.Dispose();

    private async Task AttachAsync(EntityState state)
    {
        if (_written.TryAdd(state.Id, state.Sequence))
        {
            foreach (var viewer in state.Viewers)
            {
                await WritePacksAsync(viewer.Packs);
            }

            await WriteAsync(state);
        }
        else if (_written[state.Id] < state.Sequence)
        {
            await foreach (var missed in source.ReadAsync(state.Id, _written[state.Id], cancellationToken))
            {
                await WriteAsync(missed);
                if (missed.Sequence == state.Sequence)
                {
                    break;
                }
            }
        }
    }

    private async Task WriteChangesAsync(ExportHeader header)
    {
        var changes = HasPacks ? await source.Packs.ChangesAsync(cancellationToken) : [];
        var first = Math.Max(0, changes.FindLastIndex(change => change.At <= header.From));
        foreach (var (at, version) in changes.Skip(first).TakeWhile(change => change.At <= header.To))
        {
            await WritePacksAsync(version);
            var name = System.Text.Encoding.ASCII.GetBytes(version);
            await WriteAsync(new ExportLine(ExportedPacks.ChangeSource, at.ToUnixTimeMilliseconds(), null, null) { Pack = name });
        }
    }

    private async ValueTask WritePacksAsync(string? version)
    {
        if (!HasPacks || version is null || _writtenFiles.Contains(version)
            || PackEdition.Find(version, source.Packs.Read) is not { } found)
        {
            return;
        }

        var hashes = found.Contents.Select(content => content.Hash);
        foreach (var content in hashes.Where(_writtenFiles.Add).Select(source.Packs.Read).OfType<byte[]>())
        {
            await WriteAsync(new ExportLine(ExportedPacks.FileSource, 0, null, null) { Pack = content });
        }
    }

    private ValueTask WriteAsync(StoredEvent stored)
    {
        _written[stored.Entity] = stored.Sequence;
        return WriteAsync(new ExportLine(stored.Entity.ToString(), stored.Sequence, EventFormat.Encode(stored.Event), null));
    }

    private ValueTask WriteAsync(EntityState state) =>
        WriteAsync(new ExportLine(state.Id.ToString(), state.Sequence, null, SnapshotFormat.Encode(state)));

    private ValueTask WriteAsync(ExportLine line)
    {
        line.Write(_json);
        return EndLineAsync();
    }

    private ValueTask EndLineAsync()
    {
        _json.Flush();
        _json.Reset();
        _buffer.Write("\n"u8);
        return _buffer.WrittenCount < FlushBytes ? default : FlushAsync();
    }

    private async ValueTask FlushAsync()
    {
        await output.WriteAsync(_buffer.WrittenMemory, cancellationToken);
        _buffer.ResetWrittenCount();
    }
}
