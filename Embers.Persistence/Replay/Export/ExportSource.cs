using System.Text;
using System.Text.Json;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// Replay from an export file. Opening checks every line, and keeps only where in the file each log's stretches are.
/// </summary>
internal sealed class ExportSource : IReplaySource
{
    private const int StretchBytes = 32 << 10;

    private readonly FileStream _file;
    private readonly string _path;
    private readonly Dictionary<string, LogIndex> _logs = [];
    private readonly ExportedPacks _packs;
    private LogExtent _extent = LogExtent.Whole;

    private ExportSource(FileStream file, string path)
    {
        _file = file;
        _path = path;
        _packs = new ExportedPacks(file.SafeFileHandle);
    }

    public IPackSource Packs => _packs;

    public static ExportSource Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new EmbersException(
                $"{path}: {(Directory.Exists(path) ? "this is a folder, not an export file" : "there is no such file")}.");
        }

        var source = new ExportSource(OpenAsUtf8(path), path);
        try
        {
            source.Index();
            return source;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    public Task<LogExtent> ExtentAsync(CancellationToken cancellationToken) => Task.FromResult(_extent);

    public Task<EntityState> SnapshotAsync(EntityId entity, DateTimeOffset at, CancellationToken cancellationToken)
    {
        if (!_logs.TryGetValue(entity.ToString(), out var log))
        {
            return Task.FromResult(new EntityState(entity));
        }

        // The first stands for all earlier time, when the log was no part of the screen.
        var (_, start, end) = log.Snapshots[Math.Max(0, LastAtMost(log.Snapshots, each => each.At, at.ToUnixTimeMilliseconds()))];
        var line = ExportLine.Parse(new LineReader(_file.SafeFileHandle, start, end).Next());
        return Task.FromResult(SnapshotFormat.Decode(entity, line.Snapshot));
    }

    public IAsyncEnumerable<StoredEvent> ReadAsync(EntityId entity, long after, CancellationToken cancellationToken) =>
        Read(entity, after, landmarksOnly: false).ToAsyncEnumerable();

    public IAsyncEnumerable<StoredEvent> LandmarksAsync(EntityId entity, long after, CancellationToken cancellationToken) =>
        Read(entity, after, landmarksOnly: true).Where(stored => Landmarks.Includes(stored.Event)).ToAsyncEnumerable();

    public void Dispose() => _file.Dispose();

    /// <summary>
    /// A file that an editor or a shell has saved as UTF-16 is read through a copy that goes when it is closed.
    /// </summary>
    private static FileStream OpenAsUtf8(string path)
    {
        var file = File.OpenRead(path);
        var encoding = (file.ReadByte(), file.ReadByte()) switch
        {
            (0xFF, 0xFE) or ('{', 0) => Encoding.Unicode,
            (0xFE, 0xFF) or (0, '{') => Encoding.BigEndianUnicode,
            _ => null,
        };
        if (encoding is null)
        {
            return file;
        }

        file.Position = 0;
        using var text = Encoding.CreateTranscodingStream(file, encoding, Encoding.UTF8);
        var copy = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        text.CopyTo(copy);
        return copy;
    }

    private static int LastAtMost<T>(List<T> sorted, Func<T, long> key, long most)
    {
        var low = 0;
        var high = sorted.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = key(sorted[middle]) <= most ? (middle + 1, high) : (low, middle);
        }

        return low - 1;
    }

    private IEnumerable<StoredEvent> Read(EntityId entity, long after, bool landmarksOnly)
    {
        var name = entity.ToString();
        var stretches = _logs.GetValueOrDefault(name)?.Stretches ?? [];
        var first = Math.Max(0, LastAtMost(stretches, each => each.FirstSequence, after + 1));
        foreach (var stretch in stretches.Skip(first).Where(each => each.HasLandmark || !landmarksOnly))
        {
            for (var lines = new LineReader(_file.SafeFileHandle, stretch.Start, stretch.End); lines.Position < stretch.End;)
            {
                if (ExportLine.Parse(lines.Next()) is { Event: { } bytes } line && line.Source == name && line.Sequence > after)
                {
                    yield return new StoredEvent(entity, line.Sequence, EventFormat.Decode(bytes));
                }
            }
        }
    }

    private void Index()
    {
        var lines = new LineReader(_file.SafeFileHandle, 0, _file.Length);
        var header = ReadHeader(lines.Next());
        _extent = new LogExtent(header.From) { To = header.To, Player = header.Player, FirstMessage = header.FirstMessage };
        var reached = header.From;
        try
        {
            for (var start = lines.Position; lines.Next() is { IsEmpty: false } text; start = lines.Position)
            {
                if (ExportLine.Parse(text) is not { Source: not null } line)
                {
                    return;
                }

                reached = Schedule.Later(reached, Add(line, start, lines.Position));
            }

            BreakOff($"{_path} is cut off after line {lines.Number}");
        }
        catch (Exception e) when (e is InvalidDataException or FormatException)
        {
            BreakOff(
                $"{_path}: line {lines.Number} cannot be read: {(e is InvalidDataException ? e.Message : "it names no log")}");
        }

        void BreakOff(string place)
        {
            var rest =
                reached > header.From ? $"It is whole before {Wording.Instant(reached)}." : "Nothing before that is whole.";
            _extent = _extent with { To = reached, Damage = new EmbersException($"{place}. {rest}") };
        }
    }

    private ExportHeader ReadHeader(ReadOnlySpan<byte> line)
    {
        try
        {
            var json = JsonElement.Parse(line.StartsWith(Encoding.UTF8.Preamble) ? line[Encoding.UTF8.Preamble.Length..] : line);
            var layout = json.GetProperty("embersExport").GetInt32();
            var format = json.TryGetProperty("logFormat", out var n) ? n.GetInt32() : 0;
            if (layout > ExportHeader.Version || format > EventFormat.Version)
            {
                throw new EmbersException(
                    $"{_path}: line 1 says that it is export format {layout} with log format {format}, and this release reads "
                    + $"{ExportHeader.Version} with {EventFormat.Version}. Use a newer Embers.");
            }

            return
                json.Deserialize<ExportHeader>(JsonSerializerOptions.Web) is { Player: not null } header
                && header.From >= DateTimeOffset.UnixEpoch
                ? header
                : throw new FormatException();
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new EmbersException(
                $"{_path}: line 1 is not the start of an Embers export. 'embers replay --export' makes one.",
                e);
        }
    }

    /// <summary>Notes where a line is, and gives its instant.</summary>
    private DateTimeOffset Add(ExportLine line, long start, long end)
    {
        if (line is { Pack: not null, Event: null, Snapshot: null })
        {
            _packs.Add(line, start, end);
            return DateTimeOffset.UnixEpoch;
        }

        if (!_logs.TryGetValue(line.Source!, out var log))
        {
            log = line.Event is null
                ? new LogIndex { Last = line.Sequence }
                : throw new InvalidDataException("a line before it is missing");
        }

        if (line.Sequence != log.Last + (line.Event is null ? 0 : 1))
        {
            throw new InvalidDataException($"event {log.Last + 1} of {line.Source} should be next");
        }

        if (line.Event is null)
        {
            var at = SnapshotFormat.Decode(EntityId.Parse(line.Source!), line.Snapshot).At;
            log.Snapshots.Add((at.ToUnixTimeMilliseconds(), start, end));
            _logs[line.Source!] = log;
            return at;
        }

        var happened = EventFormat.Decode(line.Event);
        if (log.Stretches is not [.., var last] || start - last.Start > StretchBytes)
        {
            log.Stretches.Add(last = new FileStretch(line.Sequence, start));
        }

        log.Last = line.Sequence;
        last.End = end;
        last.HasLandmark = last.HasLandmark || Landmarks.Includes(happened);
        return happened.At;
    }

    private sealed class LogIndex
    {
        public long Last { get; set; }

        public List<(long At, long Start, long End)> Snapshots { get; } = [];

        public List<FileStretch> Stretches { get; } = [];
    }

    /// <summary>Lines that hold some of one log's events, and perhaps other logs' between them.</summary>
    private sealed record FileStretch(long FirstSequence, long Start)
    {
        public long End { get; set; }

        public bool HasLandmark { get; set; }
    }
}
