using System.Collections.Concurrent;
using Embers.Text;

namespace Embers.Ops;

/// <summary>One logger of a file. With no level it takes that of the nearest one above it.</summary>
internal sealed record LoggerNode(Severity? Level, bool IsAdditive, LogFilter? Filter, List<AppenderRef> Appenders);

/// <summary>
/// The loggers, filters and appenders of a Log4j file, of version 1 or 2. It is safe across threads.
/// </summary>
public sealed class Log4jRouter : IDisposable
{
    private readonly ConcurrentDictionary<string, LoggerNode> _loggers;
    private readonly List<Appender> _appenders;
    private readonly LogFilter? _first;

    internal Log4jRouter(
        Dictionary<string, LoggerNode> loggers,
        List<Appender> appenders,
        LogFilter? first,
        TimeProvider clock)
    {
        _loggers = new(loggers);
        _appenders = appenders;
        _first = first;
        Clock = clock;
    }

    internal TimeProvider Clock { get; }

    /// <summary>Reads an XML, JSON or properties file. Whatever is broken or not supported is reported and skipped.</summary>
    /// <param name="file">Its path.</param>
    /// <param name="report">Also told later if an appender cannot write.</param>
    /// <param name="options">Its surroundings.</param>
    /// <exception cref="EmbersException">The file as a whole cannot be read.</exception>
    public static Log4jRouter Load(string file, Action<FileProblem> report, Log4jOptions? options = null) =>
        Parse(Log4jFile.Decode(TextFile.ReadBytes(file), file), file, report, options ?? new());

    /// <summary>Sets the level of a logger and of those under it that have none of their own. The root's name is empty.</summary>
    public void SetLevel(string logger, Severity level) =>
        _loggers.AddOrUpdate(logger, _ => new(level, true, null, []), (_, node) => node with { Level = level });

    /// <summary>Whether an entry of this level could reach an appender.</summary>
    public bool IsEnabled(string logger, Severity level) => _first is not null || level <= LevelOf(logger);

    /// <summary>Sends an entry to the appenders of its logger and, as far as they are additive, of those above it.</summary>
    public void Write(LogEntry entry)
    {
        ArgumentNullException.ThrowIfNull(entry);
        var verdict = _first?.Invoke(entry) ?? FilterResult.Neutral;
        if (verdict == FilterResult.Deny || (verdict == FilterResult.Neutral && entry.Level > LevelOf(entry.Logger)))
        {
            return;
        }

        foreach (var node in Upwards(entry.Logger).TakeWhile(node => node.Filter?.Invoke(entry) != FilterResult.Deny))
        {
            node.Appenders.ForEach(appender => appender.Append(entry));
            if (!node.IsAdditive)
            {
                break;
            }
        }
    }

    /// <summary>Writes what is queued, and closes the files.</summary>
    public void Dispose()
    {
        // An appender that feeds others was made after them.
        foreach (var appender in Enumerable.Reverse(_appenders))
        {
            appender.Dispose();
        }
    }

    internal static Log4jRouter Parse(string text, string file, Action<FileProblem> report, Log4jOptions options)
    {
        HashSet<FileProblem> said = [];
        void Once(FileProblem problem)
        {
            lock (said)
            {
                if (said.Add(problem))
                {
                    report(problem);
                }
            }
        }

        var read = Log4jFile.Parse(text, file, new(options.Properties, options.Variable, options.Clock.GetUtcNow()), Once);
        return new RouterBuilder(options, read.IsVersion1, Once).Build(read.Root);
    }

    internal bool WritesTo(string path)
    {
        var real = RealPath.Of(path);
        return _appenders.OfType<WritingAppender>().Any(appender => appender.File?.WritesTo(real) == true);
    }

    private Severity LevelOf(string logger) => Upwards(logger).First(node => node.Level is not null).Level!.Value;

    private IEnumerable<LoggerNode> Upwards(string logger)
    {
        int ParentOf(int length) => length == 0 ? -1 : Math.Max(0, logger.LastIndexOf('.', length - 1));
        for (var length = logger.Length; length >= 0; length = ParentOf(length))
        {
            if (_loggers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(logger.AsSpan(0, length), out var node))
            {
                yield return node;
            }
        }
    }
}
