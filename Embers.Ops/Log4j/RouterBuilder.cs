using log4net.Appender;

namespace Embers.Ops;

/// <summary>Makes loggers and appenders from the elements of either kind of file.</summary>
internal sealed class RouterBuilder(Log4jOptions options, bool isVersion1, Action<FileProblem> report)
{
    private static readonly string[] Consoles = ["Console", "TerminalConsole", "ConsoleAppender"];
    private static readonly string[] Files = ["File", "RandomAccessFile", "FileAppender"];
    private static readonly string[] Rolling =
    [
        "RollingFile",
        "RollingRandomAccessFile",
        "RollingFileAppender",
        "DailyRollingFileAppender",
    ];

    private readonly FilterReader _filters = new(options.Filters, isVersion1, report);
    private readonly Dictionary<string, Appender> _appenders = [];
    private readonly Dictionary<string, LoggerNode> _loggers = [];

    public Log4jRouter Build(Element root)
    {
        root.Ignore("status", "name", "packages", "shutdownHook", "strict", "debug", "reset");
        var threshold = root.Choice<Severity>("threshold");
        var first = threshold is null
            ? _filters.Chain(root)
            : entry => entry.Level > threshold ? FilterResult.Deny : FilterResult.Neutral;
        var appenders = root.Take("Appenders").SelectMany(group => group.Take([.. Consoles, .. Files, .. Rolling, "Async"]));
        foreach (var element in appenders.OrderBy(element => element.Is("Async")))
        {
            element.Read(report, () =>
            {
                element.Ignore(
                    "immediateFlush",
                    "bufferedIO",
                    "bufferSize",
                    "ignoreExceptions",
                    "follow",
                    "createOnDemand",
                    "includeLocation",
                    "blocking");
                var name = element.Required("name");
                var level = isVersion1 ? element.Choice<Severity>("Threshold") : null;
                var filter = _filters.Chain(element);
                var appender = _appenders.ContainsKey(name)
                    ? throw element.Place.Failure($"There is already an appender '{name}'.")
                    : AppenderOf(element);
                _appenders[name] = appender;
                appender.Threshold = level ?? Severity.All;
                appender.Filter = filter;
            });
        }

        foreach (
            var element in root.Take("Loggers").SelectMany(group => group.Take("Root", "AsyncRoot", "Logger", "AsyncLogger")))
        {
            element.Ignore("includeLocation");
            element.Read(report, () =>
                _loggers[element.Is("Root", "AsyncRoot") ? "" : element.Required("name")] = new(
                    element.Choice<Severity>("level"),
                    element.Flag("additivity", true),
                    _filters.Chain(element),
                    References(element)));
        }

        if (!_loggers.TryGetValue("", out var top))
        {
            report(
                root.Place.Warning(
                    "There is no root logger, "
                    + $"so {(isVersion1 ? "what reaches it is lost" : "only errors reach it, and go to the console")}."));
            top = new(null, true, null, isVersion1 ? [] : [new(AppenderOf(new("Console", root.Place)))]);
        }

        _loggers[""] = top with { Level = top.Level ?? (isVersion1 ? Severity.Debug : Severity.Error) };
        root.ReportUnread(report);
        return new(_loggers, [.. _appenders.Values], first, options.Clock);
    }

    private List<AppenderRef> References(Element owner)
    {
        List<AppenderRef> references = [];
        foreach (var element in owner.Take("AppenderRef"))
        {
            element.Read(report, () =>
            {
                var name = element.Required("ref");
                var level = element.Choice<Severity>("level") ?? Severity.All;
                var filter = _filters.Chain(element);
                if (_appenders.TryGetValue(name, out var appender))
                {
                    references.Add(new(appender, level, filter));
                }
                else
                {
                    report(element.Place.Warning($"There is no appender '{name}' to refer to."));
                }
            });
        }

        return [.. references.DistinctBy(reference => reference.Appender)];
    }

    private Appender AppenderOf(Element element)
    {
        if (element.Is("Async"))
        {
            return new AsyncAppender(References(element), element.Number("bufferSize", 1024));
        }

        AppenderSkeleton sink;
        if (element.Is(Consoles))
        {
            sink = new TextWriterAppender
            {
                Writer =
                    element["target"]?.EndsWith("err", StringComparison.OrdinalIgnoreCase) == true ? options.Error : options.Out,
            };
        }
        else
        {
            var name = element.Required(isVersion1 ? "File" : "fileName");
            var file =
                element.Is(Files) ? new FileAppender()
                : isVersion1 ? RollingOfVersion1(element, name)
                : RollingOf(element);
            file.File = PathOf(name);
            file.AppendToFile = element.Flag("append", true);
            sink = file;
        }

        return new Log4netAppender(sink, LayoutOf(element), cause =>
            report(element.Place.Error($"The appender '{element["name"]}' cannot write: {cause}")));
    }

    private RollingFile RollingOfVersion1(Element element, string file) =>
        element.Is("DailyRollingFileAppender")
            ? new(Archives($"{file}%d{{{element["DatePattern"] ?? "'.'yyyy-MM-dd"}}}", element)) { RollsByTime = true, Kept = 1 }
            : new(Archives($"{file}.%i", element))
            {
                MaxSize = element.Bytes("MaxFileSize", 10 << 20),
                Kept = element.Number("MaxBackupIndex", 1),
                NewestIsFirst = true,
            };

    private RollingFile RollingOf(Element element)
    {
        var policies = element.Take("Policies").FirstOrDefault() ?? element;
        var strategy = element.Take("DefaultRolloverStrategy").FirstOrDefault();
        var byTime = policies.Take("TimeBasedTriggeringPolicy").FirstOrDefault();
        byTime?.Ignore("modulate");
        if (byTime?.Number("interval", 1) > 1)
        {
            report(
                byTime.Place.Warning("An interval is not supported: the file rolls whenever the date in filePattern changes."));
        }

        var index = strategy?["fileIndex"]?.ToUpperInvariant();
        return new(Archives(element.Required("filePattern"), element))
        {
            MaxSize = policies.Take("SizeBasedTriggeringPolicy").FirstOrDefault()?.Bytes("size", 10 << 20) ?? long.MaxValue,
            RollsByTime = byTime is not null,
            RollsOnStart = policies.Take("OnStartupTriggeringPolicy").Count > 0,
            Kept = Math.Max(strategy?.Number("max", 7) ?? 7, index == "NOMAX" ? int.MaxValue : 1),
            NewestIsFirst = index == "MIN",
        };
    }

    private Func<DateTimeOffset, string> Archives(string pattern, Element element)
    {
        var nameAt = RollingFile.Names(pattern, element.Place);
        return time => PathOf(nameAt(time));
    }

    private string PathOf(string path) => Path.GetFullPath(options.RootFolder is { } root
        ? Path.Join([root, .. path.Split('/', '\\', ':').Where(part => part is not ("" or ".."))])
        : path);

    private Func<LogEntry, string> LayoutOf(Element appender)
    {
        Func<LogEntry, string> Pattern(string pattern, Element owner) =>
            new PatternLayout(isVersion1, owner.Place, report).Parse(pattern);
        if (appender.Take("PatternLayout", "EnhancedPatternLayout", "SimpleLayout").FirstOrDefault() is not { } layout)
        {
            return Pattern("%m%n", appender);
        }

        layout.Ignore("disableAnsi", "noConsoleNoAnsi");
        if (layout["charset"]?.StartsWith("UTF-8", StringComparison.OrdinalIgnoreCase) == false)
        {
            report(layout.Place.Warning($"The charset {layout["charset"]} is not supported: files are written in UTF-8."));
        }

        if (layout.Take("LoggerNamePatternSelector").FirstOrDefault() is not { } selector)
        {
            return Pattern(
                layout[isVersion1 ? "ConversionPattern" : "pattern"] ?? (layout.Is("SimpleLayout") ? "%p - %m%n" : "%m%n"),
                layout);
        }

        // Game servers choose a pattern by the logger's name; a key that ends in a dot is a prefix.
        selector.Ignore("disableAnsi", "noConsoleNoAnsi");
        var usual = Pattern(selector["defaultPattern"] ?? "%m%n", selector);
        var choices = selector
            .Take("PatternMatch")
            .SelectMany(
                match => match.Required("key").Split(','),
                (match, key) => (Key: key, Layout: Pattern(match.Required("pattern"), match)))
            .ToList();
        static bool Fits(string key, string logger) =>
            key.EndsWith('.') ? logger.StartsWith(key, StringComparison.Ordinal) : logger == key;
        return entry => (choices.Find(choice => Fits(choice.Key, entry.Logger)).Layout ?? usual)(entry);
    }
}
