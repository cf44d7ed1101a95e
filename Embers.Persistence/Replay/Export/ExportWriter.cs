using System.Buffers;
using System.Text.Json;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// Writes one player's logs as JSON Lines in the order of time, so that a file that is cut off is whole up to the cut.
/// Each log starts with a snapshot from when it became part of the screen, and has no gaps from there.
/// </summary>
internal sealed class ExportWriter(IEventSource source, Stream output, CancellationToken cancellationToken) : IDisposable
{
    private const int SnapshotEvery = 256;
    private const int FlushBytes = 64 << 10;

    private readonly ArrayBufferWriter<byte> _buffer = new();
    private readonly Utf8JsonWriter _json = new(Stream.Null);
    private readonly Dictionary<EntityId, long> _written = [];

    /// <summary>Gives the number of events written. If the log is damaged the file gets no end mark, and this throws.</summary>
    public async Task<long> WriteAsync(LogExtent extent, ExportHeader header, IProgress<DateTimeOffset>? progress)
    {
        _json.Reset(_buffer);
        JsonSerializer.Serialize(_json, header, JsonSerializerOptions.Web);
        await EndLineAsync();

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
