using System.Text;

namespace Embers.Ops;

/// <summary>Makes the appenders of a file, and the references to them.</summary>
internal sealed class AppenderReader(Log4jOptions options, bool isVersion1, FilterReader filters, Action<FileProblem> report)
{
    private static readonly string[] Consoles = ["Console", "TerminalConsole", "ConsoleAppender"];
    private static readonly string[] Asynchronous = ["Async", "AsyncAppender"];
    private static readonly string[] Discarding = ["Null", "NullAppender"];

    // Every entry is written at once and none is ever dropped, so these change nothing.
    private static readonly string[] Tuning =
    [
        "immediateFlush", "bufferedIO", "bufferSize", "ignoreExceptions", "follow", "direct", "createOnDemand", "includeLocation",
        "locationInfo", "blocking", "locking",
    ];

    private readonly LayoutReader _layouts = new(isVersion1, report);
    private readonly LogFileReader _files = new(options, isVersion1, report);
    private readonly Dictionary<string, Appender> _appenders = [];

    /// <summary>Each comes after those that it feeds.</summary>
    public List<Appender> Appenders { get; } = [];

    public void Read(List<Element> groups, IReadOnlySet<string>? used)
    {
        string[] kinds = [.. Consoles, .. LogFileReader.Plain, .. LogFileReader.Rolling, .. Discarding, .. Asynchronous];
        foreach (var group in groups)
        {
            // As in Log4j 1, an appender that nothing uses is never made.
            foreach (var unused in group.Children.FindAll(element => used?.Contains(element["name"] ?? "") == false))
            {
                report(unused.Place.Note($"No logger uses the appender '{unused["name"]}'."));
                group.Children.Remove(unused);
            }
        }

        // Rolling files are made first, so that a plain appender which names the same file shares the rolling.
        var elements = groups.SelectMany(group => group.Take(kinds));
        foreach (var element in elements.OrderBy(each => each.Is(Asynchronous)).ThenBy(each => !each.Is(LogFileReader.Rolling)))
        {
            element.Read(report, () => Add(element));
        }
    }

    public List<AppenderRef> References(Element owner)
    {
        List<AppenderRef> references = [];
        foreach (var element in owner.Take("AppenderRef"))
        {
            element.Read(report, () =>
            {
                var name = element.Required("ref");
                var level = element.Choice<Severity>("level") ?? Severity.All;
                var filter = filters.Chain(element);
                if (_appenders.TryGetValue(name, out var appender))
                {
                    references.Add(new(appender, level, filter));
                }
                else
                {
                    var hint = Text.Spelling.Hint(name, _appenders.Keys);
                    report(element.Place.Warning($"There is no appender '{name}' to refer to.{hint}"));
                }
            });
        }

        return [.. references.DistinctBy(reference => reference.Appender)];
    }

    /// <summary>What Log4j 2 gives a file that has no root logger.</summary>
    public Appender DefaultConsole(Place place)
    {
        var pattern = new PlacedText("%d{HH:mm:ss.SSS} [%t] %-5level %logger{36} - %msg%n", place);
        return Console(Element.Group("Console", place, [new("PatternLayout", place) { Values = { ["pattern"] = pattern } }]));
    }

    private void Add(Element element)
    {
        element.Ignore(Tuning);
        var name = element.Required("name");
        if (_appenders.ContainsKey(name))
        {
            throw element.Place.Failure($"There is already an appender '{name}'.");
        }

        var threshold = isVersion1 ? element.Choice<Severity>("Threshold", Severity.Debug) : null;
        var filter = filters.Chain(element);
        Appender appender = element switch
        {
            _ when element.Is(Asynchronous) => new AsyncAppender(References(element), element.Number("bufferSize", 1024)),
            _ when element.Is(Discarding) => new WritingAppender(_ => { }, Failure(element)),
            _ when element.Is(Consoles) => Console(element),
            _ => File(element),
        };
        appender.Threshold = threshold ?? Severity.All;
        appender.Filter = filter;
        _appenders[name] = appender;
        Appenders.Add(appender);
    }

    private WritingAppender Console(Element element)
    {
        var target = element["target"]?.Trim().ToUpperInvariant().Replace('.', '_') ?? "SYSTEM_OUT";
        if (target is not ("SYSTEM_OUT" or "SYSTEM_ERR"))
        {
            report(
                element.PlaceOf("target").Warning($"The target '{element["target"]}' is not known, so it is standard output."));
        }

        var writer = target == "SYSTEM_ERR" ? options.Error : options.Out;
        var layout = _layouts.Read(element);
        return new(Write, Failure(element));

        void Write(LogEntry entry)
        {
            var text = layout.Format(entry);
            lock (writer)
            {
                writer.Write(text);
                writer.Flush();
            }
        }
    }

    private WritingAppender File(Element element)
    {
        var layout = _layouts.Read(element);
        var file = _files.Read(element);
        var encoding = layout.Encoding ?? Encoding.UTF8;
        return new(entry => file.Write(encoding.GetBytes(layout.Format(entry)), entry.Time), Failure(element), file);
    }

    private Action<string> Failure(Element element) =>
        cause => report(element.Place.Error($"The appender '{element["name"]}' cannot write: {cause}"));
}
