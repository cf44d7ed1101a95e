using System.Runtime.InteropServices;
using System.Text;

namespace Embers.Ops;

/// <summary>What filtering a log found.</summary>
/// <param name="Entries">How many entries it has.</param>
/// <param name="Kept">How many of them passed.</param>
/// <param name="Hits">Each rule, in order, and how many entries it decided.</param>
/// <param name="Loudest">The sources of the most kept entries: loggers or, where the layout has none, threads.</param>
public sealed record FilterStats(
    long Entries,
    long Kept,
    IReadOnlyList<(string Rule, long Count)> Hits,
    IReadOnlyList<(string Source, long Count)> Loudest);

/// <summary>Streams a game's log, plain or gzipped, in the Forge, Fabric or vanilla layout or ours.</summary>
public static class LogFiles
{
    private const int MostSources = 10_000;
    private const int LongestTrace = 1 << 20;

    /// <summary>
    /// Copies the entries that pass, byte for byte. A stack trace follows its entry, and lines before any entry are kept.
    /// </summary>
    public static FilterStats Filter(Stream log, Stream output, LogRules rules, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(rules);
        using var reader = new LogReader(log);
        using var transcoded = reader.Utf16 is { } utf16
            ? Encoding.CreateTranscodingStream(output, utf16, Encoding.UTF8, leaveOpen: true)
            : null;
        var buffered = new BufferedStream(transcoded ?? output, 1 << 16);
        reader.BeforeRead = () =>
        {
            buffered.Flush();
            cancellationToken.ThrowIfCancellationRequested();
        };
        var hits = new long[rules.Count];
        var sources = new Dictionary<string, long>();
        var entries = 0L;
        var kept = 0L;
        var isKept = true;
        var bySpan = sources.GetAlternateLookup<ReadOnlySpan<char>>();
        while (reader.TryRead(out var bytes, out var text))
        {
            if (LogLine.TryParse(text, out var line))
            {
                isKept = rules.Allows(line.Level, line.Logger, line.Message, hits);
                entries = entries + 1;
                kept = kept + (isKept ? 1 : 0);
                var source = line.Logger.IsEmpty ? line.Thread : line.Logger;
                if (isKept && (sources.Count < MostSources || bySpan.ContainsKey(source)))
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(bySpan, source[..Math.Min(source.Length, 200)], out _)++;
                }
            }

            // The byte-order mark belongs to the file, and not to its first entry.
            buffered.Write(isKept ? bytes : entries == 1 && bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[..3] : default);
        }

        buffered.Flush();
        return new(
            entries,
            kept,
            [.. rules.Names.Zip(hits)],
            [.. sources.OrderByDescending(each => each.Value).Take(10).Select(each => (each.Key, each.Value))]);
    }

    /// <summary>
    /// The entries, each with the lines that follow it as its exception. A line before any entry is an INFO entry.
    /// </summary>
    public static IEnumerable<LogEntry> Read(Stream log, TimeProvider? clock = null)
    {
        using var reader = new LogReader(log);
        var entry = (LogEntry?)null;
        var trace = new StringBuilder();
        var now = (clock ?? TimeProvider.System).GetLocalNow();
        while (reader.TryRead(out _, out var text))
        {
            var isFirst = LogLine.TryParse(text, out var line);
            if (!isFirst && entry is not null && trace.Length < LongestTrace)
            {
                trace.Append(text).Append('\n');
                continue;
            }

            // A trace that never ends goes on as another entry of the same kind, so that memory stays bounded.
            var next = isFirst
                ? line.ToEntry(entry?.Time ?? now)
                : (entry ?? new(Severity.Info, "", "") { Time = now }) with { Message = text.TrimStart('\uFEFF').ToString() };
            if (entry is not null)
            {
                yield return Whole(entry, trace);
            }

            entry = next;
            trace.Length = 0;
        }

        if (entry is not null)
        {
            yield return Whole(entry, trace);
        }
    }

    private static LogEntry Whole(LogEntry entry, StringBuilder trace) =>
        trace.Length == 0 ? entry : entry with { Exception = trace.ToString(0, trace.Length - 1) };
}
