namespace Embers.Ops;

/// <summary>Makes a router from the elements of a file.</summary>
internal sealed class RouterBuilder
{
    private readonly Log4jOptions _options;
    private readonly bool _isVersion1;
    private readonly Action<FileProblem> _report;
    private readonly FilterReader _filters;
    private readonly AppenderReader _appenders;
    private readonly Dictionary<string, LoggerNode> _loggers = [];

    public RouterBuilder(Log4jOptions options, bool isVersion1, Action<FileProblem> report)
    {
        _options = options;
        _isVersion1 = isVersion1;
        _report = report;
        _filters = new(options.Filters, isVersion1, report);
        _appenders = new(options, isVersion1, _filters, report);
    }

    public Log4jRouter Build(Element root)
    {
        // These are about Log4j's own workings.
        root.Ignore("status", "name", "packages", "shutdownHook", "strict", "debug", "reset", "dest", "verbose", "schema");
        var first = _isVersion1 ? ThresholdOf(root) : _filters.Chain(root);
        _appenders.Read(root.Take("Appenders"), _isVersion1 ? NamesReferredTo(root).ToHashSet() : null);
        var loggers = root.Take("Loggers").SelectMany(group => group.Take("Root", "AsyncRoot", "Logger", "AsyncLogger"));
        foreach (var element in loggers)
        {
            element.Read(_report, () => AddLogger(element));
        }

        var top = _loggers.GetValueOrDefault("") ?? MissingRoot(root.Place);
        _loggers[""] = top with { Level = top.Level ?? (_isVersion1 ? Severity.Debug : Severity.Error) };
        root.ReportUnread(_report);
        return new(_loggers, _appenders.Appenders, first, _options.Clock);
    }

    private static LogFilter? ThresholdOf(Element root) => root.Choice<Severity>("threshold") is { } threshold
        ? entry => entry.Level > threshold ? FilterResult.Deny : FilterResult.Neutral
        : null;

    private static IEnumerable<string> NamesReferredTo(Element element) =>
        element.Is("AppenderRef") ? [element["ref"] ?? ""] : element.Children.SelectMany(NamesReferredTo);

    // "INFO, a, b" is short for a level and two references.
    private static void ExpandShorthand(Element logger)
    {
        if (!logger.Values.Remove("levelAndRefs", out var shorthand))
        {
            return;
        }

        var words = shorthand.Text.Split(',', StringSplitOptions.TrimEntries);
        logger.Values["level"] = shorthand with { Text = words[0] };
        foreach (var name in words.Skip(1).Where(name => name.Length > 0))
        {
            logger.Children.Add(new("AppenderRef", shorthand.Place) { Values = { ["ref"] = shorthand with { Text = name } } });
        }
    }

    private void AddLogger(Element element)
    {
        element.Ignore("includeLocation");
        ExpandShorthand(element);
        var name = element.Is("Root", "AsyncRoot") || element["name"] is "" ? "" : element.Required("name");
        if (name == "root" && !_isVersion1)
        {
            name = "";
        }

        if (_loggers.ContainsKey(name))
        {
            _report(element.Place.Warning($"This takes the place of an earlier logger '{(name is "" ? "root" : name)}'."));
        }

        var inherits = _isVersion1 && element["level"]?.ToUpperInvariant() is "INHERITED" or "NULL";
        var level = inherits ? null : element.Choice<Severity>("level", _isVersion1 ? Severity.Debug : null);
        _loggers[name] = new(level, element.Flag("additivity", true), _filters.Chain(element), _appenders.References(element));
    }

    private LoggerNode MissingRoot(Place place)
    {
        var outcome = _isVersion1 ? "what reaches it is lost" : "only errors reach it, and go to the console";
        _report(place.Warning($"There is no root logger, so {outcome}."));
        return new(null, true, null, _isVersion1 ? [] : [new(_appenders.DefaultConsole(place))]);
    }
}
