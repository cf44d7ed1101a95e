using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace Embers.Ops;

/// <summary>Copies the entries that pass. An entry's lines are held until its message is whole, and then judged.</summary>
internal sealed class EntryFilter(LineReader lines, Stream output, LogRules rules)
{
    private const int MostSources = 10_000;
    private const int LongestSource = 200;
    private const int MostHeld = 1 << 20;

    private readonly LineSorter _sorter = new(lines);
    private readonly ArrayBufferWriter<byte> _held = new();

    // The held entry's thread, logger and message, one after the other.
    private readonly ArrayBufferWriter<char> _text = new();
    private readonly long[] _hits = new long[rules.Count];
    private readonly Dictionary<string, long> _sources = [];
    private Severity _level;
    private int _loggerStart;
    private int _messageStart;
    private bool _isKept = true;
    private long _entries;
    private long _kept;

    public FilterStats Run()
    {
        while (lines.MoveNext())
        {
            TakeLine();
        }

        Flush();
        var loudest = _sources.OrderByDescending(source => source.Value).Take(10).Select(source => (source.Key, source.Value));
        return lines.Damage is { } damage ? throw damage : new(_entries, _kept, [.. rules.Names.Zip(_hits)], [.. loudest]);
    }

    /// <summary>Judges the held entry by as much of it as has come, and writes out all that is kept.</summary>
    public void Flush()
    {
        Judge();
        output.Flush();
    }

    private void TakeLine()
    {
        var kind = _sorter.Sort(out var header);
        if (kind == LineKind.Message && _held.WrittenCount is > 0 and < MostHeld)
        {
            _held.Write(lines.Bytes);
            _text.Write("\n");
            _text.Write(lines.Text);
            return;
        }

        Judge();
        if (kind == LineKind.Header)
        {
            Hold(header);
            return;
        }

        _isKept |= kind == LineKind.Stray;
        if (_isKept)
        {
            output.Write(lines.Bytes);
        }
    }

    private void Hold(EntryHeader header)
    {
        // The byte-order mark belongs to the file, and not to its first entry.
        var bytes = lines.Bytes;
        if (lines.Number == 1 && bytes.StartsWith(Encoding.UTF8.Preamble))
        {
            output.Write(Encoding.UTF8.Preamble);
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        }

        _held.Write(bytes);
        _level = header.Level;
        _text.Write(header.Thread);
        _loggerStart = _text.WrittenCount;
        _text.Write(header.Logger);
        _messageStart = _text.WrittenCount;
        _text.Write(header.Message);
    }

    private void Judge()
    {
        if (_held.WrittenCount == 0)
        {
            return;
        }

        var text = _text.WrittenSpan;
        var logger = text[_loggerStart.._messageStart];
        _isKept = rules.Allows(_level, logger, text[_messageStart..].TrimEnd('\n'), _hits);
        _entries++;
        if (_isKept)
        {
            _kept++;
            Count(logger.IsEmpty ? text[.._loggerStart] : logger);
            output.Write(_held.WrittenSpan);
        }

        _held.ResetWrittenCount();
        _text.ResetWrittenCount();
    }

    private void Count(ReadOnlySpan<char> source)
    {
        source = source[..Math.Min(source.Length, LongestSource)];
        var bySpan = _sources.GetAlternateLookup<ReadOnlySpan<char>>();
        if (_sources.Count < MostSources || bySpan.ContainsKey(source))
        {
            CollectionsMarshal.GetValueRefOrAddDefault(bySpan, source, out _)++;
        }
    }
}
