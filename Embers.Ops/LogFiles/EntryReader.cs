using System.Text;

namespace Embers.Ops;

/// <summary>Joins a log's lines into entries.</summary>
internal sealed class EntryReader(LineReader lines, TimeProvider clock, LogReadOptions options)
{
    // An entry that never ends goes on as another of the same kind, so that memory stays bounded.
    private const int LongestEntry = 8 << 20;

    private readonly LineSorter _sorter = new(lines);
    private readonly EntryTimes _times = new(clock, options);
    private readonly StringBuilder _message = new();
    private readonly StringBuilder _trace = new();
    private LogEntry? _entry;
    private bool _isTaken;
    private Place _firstStray;
    private long _strays;

    public IEnumerable<LogEntry> ReadAll()
    {
        while (lines.MoveNext())
        {
            if (TakeLine() is { } finished)
            {
                yield return finished;
            }
        }

        if (Finish() is { } last)
        {
            yield return last;
        }

        if (_strays > 0)
        {
            options.Report(_firstStray.Warning(
                $"This line is in no layout that Embers knows ({_strays} in all). Each such line is an entry of its own, "
                + "at the level that it names, or else at that of the entry before, and at least INFO."));
        }

        if (lines.Damage is { } damage)
        {
            throw damage;
        }
    }

    /// <summary>
    /// Gives up the entry that is being joined, as far as it has come. Any more of it makes another of its kind.
    /// </summary>
    public LogEntry? TakeUnfinished()
    {
        var unfinished = Finish();
        _isTaken = true;
        return unfinished;
    }

    /// <summary>Adds the current line, and returns the entry before it if that is thereby complete.</summary>
    private LogEntry? TakeLine()
    {
        var kind = _sorter.Sort(out var header);
        if (kind == LineKind.Header)
        {
            return Begin(EntryOf(header), header.Message);
        }

        if (kind == LineKind.Stray)
        {
            return Begin(StrayEntry(), lines.Text);
        }

        if (_isTaken || _message.Length + _trace.Length >= LongestEntry)
        {
            return Begin(_entry!, lines.Text);
        }

        var part = kind == LineKind.Trace || _trace.Length > 0 ? _trace : _message;
        if (kind == LineKind.Message || (kind == LineKind.Trace && _trace.Length > 0))
        {
            part.Append('\n');
        }

        part.Append(lines.Text);
        return null;
    }

    private LogEntry EntryOf(EntryHeader header) => new(header.Level, header.Logger.ToString(), "")
    {
        Time = _times.Read(header.Time.ToString(), lines.Place),
        Thread = header.Thread.IsEmpty ? "main" : header.Thread.ToString(),
        Marker = header.Marker.IsEmpty ? null : header.Marker.ToString(),
    };

    private LogEntry StrayEntry()
    {
        if (_strays == 0)
        {
            _firstStray = lines.Place;
        }

        _strays++;
        var inherited = _entry?.Level < Severity.Info ? _entry.Level : Severity.Info;
        return new(LevelNames.FindIn(ColorCodes.Strip(lines.Text)) ?? inherited, "", "") { Time = _times.Last };
    }

    private LogEntry? Begin(LogEntry entry, ReadOnlySpan<char> message)
    {
        var finished = Finish();
        _entry = entry;
        _isTaken = false;
        _message.Clear().Append(message);
        _trace.Clear();
        return finished;
    }

    private LogEntry? Finish() =>
        _entry is null || _isTaken
            ? null
            : _entry with { Message = _message.ToString(), Exception = _trace.Length > 0 ? _trace.ToString() : null };
}
