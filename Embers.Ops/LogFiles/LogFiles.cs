using System.Text;

namespace Embers.Ops;

/// <summary>What filtering a log found.</summary>
/// <param name="Entries">How many entries it has.</param>
/// <param name="Kept">How many of them passed.</param>
/// <param name="Hits">Each rule, in order, and how many entries it decided.</param>
/// <param name="Loudest">The sources of the most kept entries: loggers or, where the layout has none, threads.</param>
internal sealed record FilterStats(
    long Entries,
    long Kept,
    IReadOnlyList<(string Rule, long Count)> Hits,
    IReadOnlyList<(string Source, long Count)> Loudest);

/// <summary>Streams a game's log, plain or gzipped, in the Forge, Fabric, vanilla, Paper or BungeeCord layout or ours.</summary>
internal static class LogFiles
{
    /// <summary>
    /// Copies the entries that pass, byte for byte. A stack trace follows its entry, and a line in no known layout is kept.
    /// </summary>
    /// <exception cref="InvalidDataException">The log is cut off or damaged. What came before has been copied.</exception>
    public static FilterStats Filter(Stream log, Stream output, LogRules rules, CancellationToken cancellationToken = default) =>
        Filter(log, output, rules, new LogReadOptions(), cancellationToken);

    /// <summary>The same, for a log whose encoding is given or whose guesses are to be reported.</summary>
    public static FilterStats Filter(
        Stream log, Stream output, LogRules rules, LogReadOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(rules);
        ArgumentNullException.ThrowIfNull(options);
        using var input = new LogInput(log, options.Encoding) { Cancellation = cancellationToken };
        using var transcoded = input.WideEncoding is { } wide
            ? Encoding.CreateTranscodingStream(output, wide, Encoding.UTF8, leaveOpen: true)
            : null;
        var filter = new EntryFilter(new LineReader(input, options), new BufferedStream(transcoded ?? output, 1 << 16), rules);
        input.OnIdle = filter.Flush;
        return filter.Run();
    }

    /// <summary>The entries. A message runs up to its stack trace, and a line in no known layout is an entry too.</summary>
    /// <exception cref="InvalidDataException">The log is cut off or damaged. The entries before have been given.</exception>
    public static IEnumerable<LogEntry> Read(Stream log, TimeProvider? clock = null) => Read(log, clock, new LogReadOptions());

    /// <summary>The same, for a log whose encoding or first day is given, or whose guesses are to be reported.</summary>
    public static IEnumerable<LogEntry> Read(Stream log, TimeProvider? clock, LogReadOptions options)
    {
        using var input = new LogInput(log, options.Encoding);
        foreach (var entry in new EntryReader(new LineReader(input, options), clock ?? TimeProvider.System, options).ReadAll())
        {
            yield return entry;
        }
    }

    /// <summary>Hands over each entry. When a pipe falls silent, its last entry does not wait for the next.</summary>
    internal static void Follow(
        Stream log, TimeProvider clock, LogReadOptions options, Action<LogEntry> take, CancellationToken cancellationToken)
    {
        using var input = new LogInput(log, options.Encoding) { Cancellation = cancellationToken };
        var reader = new EntryReader(new LineReader(input, options), clock, options);
        input.OnIdle = () =>
        {
            if (reader.TakeUnfinished() is { } last)
            {
                take(last);
            }
        };
        foreach (var entry in reader.ReadAll())
        {
            take(entry);
        }
    }
}
