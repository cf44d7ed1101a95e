using System.Diagnostics;
using System.Globalization;

namespace Embers.Ops;

/// <summary>The conversions that print one field of an entry.</summary>
internal sealed class FieldConverters(PatternContext context)
{
    private static readonly string[] EnhancedNames =
        ["logger", "class", "date", "file", "location", "line", "message", "method", "level", "relative", "thread"];

    private DateTimeOffset? _start;

    public Converter? Named(string name, List<string> options)
    {
        if (context.Dialect == Dialect.Version2)
        {
            return OfBothVersions(name, options) ?? OfVersion2(name, options);
        }

        return name switch
        {
            "x" or "ndc" => Converter.Constant(context.Dialect == Dialect.Enhanced ? "null" : ""),
            "X" or "properties" when options is [var key, ..] => Converter.Of(entry => entry.Context.GetValueOrDefault(key)),
            "X" or "properties" => AllContextOfVersion1(name),
            "sn" => Converter.Of(_ => "0"),
            "p" or "level" => Converter.Of(entry => NameOf(entry.Level)),
            _ => name.Length == 1 || EnhancedNames.Contains(name) ? OfBothVersions(name, options) : null,
        };
    }

    private static string NameOf(Severity level) => level.ToString().ToUpperInvariant();

    private static string Text(long number) => number.ToString(CultureInfo.InvariantCulture);

    private static string InBraces(KeyValuePair<string, string> pair) => $"{{{pair.Key},{pair.Value}}}";

    private static IEnumerable<KeyValuePair<string, string>> Sorted(LogEntry entry) =>
        entry.Context.OrderBy(pair => pair.Key, StringComparer.Ordinal);

    private static string Listed(IEnumerable<KeyValuePair<string, string>> pairs) =>
        $"{{{string.Join(", ", pairs.Select(pair => $"{pair.Key}={pair.Value}"))}}}";

    private static Converter ContextValues(string? option)
    {
        if (option is null)
        {
            return Converter.Of(entry => Listed(Sorted(entry)));
        }

        if (option.IndexOf(',') <= 0)
        {
            return Converter.Of(entry => entry.Context.GetValueOrDefault(option));
        }

        var keys = option.Split(',', StringSplitOptions.TrimEntries);
        return Converter.Of(entry =>
            Listed(keys.Where(entry.Context.ContainsKey).Select(key => KeyValuePair.Create(key, entry.Context[key]))));
    }

    private Converter? OfBothVersions(string name, List<string> options)
    {
        switch (name)
        {
            case "d" or "date":
                var date = JavaDate.OfConverter(options, context);
                return Converter.Of(entry => date.Format(entry.Time));
            case "c" or "logger":
                var shorten = LoggerNames.Shortener(options.FirstOrDefault(), context);
                return Converter.Of(
                    entry => shorten(entry.Logger is "" && context.Dialect != Dialect.Version2 ? "root" : entry.Logger));
            case "C" or "class":
                return Substitute(name, "the logger's name", OfBothVersions("c", options)!);
            case "L" or "line" or "M" or "method" or "F" or "file" or "l" or "location":
                return Substitute(name, "?", Converter.Of(_ => "?"));
            case "m" or "message":
                return Message(options);
            case "n":
                return Converter.Constant(Environment.NewLine);
            case "t" or "thread":
                return Converter.Of(entry => entry.Thread);
            case "r" or "relative":
                return Substitute(name, "the time since the first entry", Converter.Of(SinceStart));
            default:
                return null;
        }
    }

    private Converter? OfVersion2(string name, List<string> options) => name switch
    {
        "msg" => Message(options),
        "p" or "level" => Level(options.FirstOrDefault() ?? ""),
        "tn" or "threadName" => Converter.Of(entry => entry.Thread),
        "marker" or "markerSimpleName" => Converter.Of(entry => entry.Marker),
        "X" or "mdc" or "MDC" => ContextValues(options.FirstOrDefault()),
        "x" or "NDC" => Converter.Of(_ => "[]"),
        "K" or "map" or "MAP" => Converter.Of(_ => ""),
        "endOfBatch" => Converter.Of(_ => "false"),
        "sn" or "sequenceNumber" => Converter.Of(_ => Text(Interlocked.Increment(ref context.Sequence.Value))),
        "pid" or "processId" => Substitute(name, "this process's id", Converter.Of(_ => Text(Environment.ProcessId))),
        "T" or "tid" or "threadId" =>
            Substitute(name, "the id of the thread that writes it", Converter.Of(_ => Text(Environment.CurrentManagedThreadId))),
        "tp" or "threadPriority" => Substitute(name, "5", Converter.Of(_ => "5")),
        "N" or "nano" =>
            Substitute(name, "this machine's timer", Converter.Of(_ => Text(Stopwatch.GetElapsedTime(0).Ticks * 100))),
        "u" or "uuid" => Substitute(name, "a random UUID", Converter.Of(_ => Guid.NewGuid().ToString())),
        "fqcn" => Substitute(name, "?", Converter.Of(_ => "?")),
        _ => null,
    };

    private Converter AllContextOfVersion1(string name)
    {
        if (context.Dialect == Dialect.Enhanced)
        {
            context.Warn($"%{name} prints its values in the order of their keys, where Log4j has no fixed order.");
        }

        return Converter.Of(entry => $"{{{string.Concat(Sorted(entry).Select(InBraces))}}}");
    }

    private Converter Substitute(string name, string what, Converter converter)
    {
        context.Warn($"An entry does not carry what %{name} asks for, so it prints {what}.");
        return converter;
    }

    private string SinceStart(LogEntry entry)
    {
        _start ??= entry.Time;
        return Text((long)(entry.Time - _start.Value).TotalMilliseconds);
    }

    private Converter Message(List<string> options)
    {
        foreach (var option in options.Where(option => option.ToUpperInvariant() is "ANSI" or "LOOKUPS"))
        {
            context.Warn($"The option '{option}' of %m is ignored: a message is printed as it is.");
        }

        return Converter.Of(entry => entry.Message);
    }

    private Converter Level(string option)
    {
        var length = int.MaxValue;
        var isLowerCase = false;
        Dictionary<Severity, string> labels = [];
        foreach (var setting in option.Split(',', StringSplitOptions.RemoveEmptyEntries))
        {
            switch (setting.Split('=', StringSplitOptions.TrimEntries))
            {
                case [var key, var value] when key.Equals("length", StringComparison.OrdinalIgnoreCase)
                    && int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var most):
                    length = most;
                    break;
                case [var key, var value] when key.Equals("lowerCase", StringComparison.OrdinalIgnoreCase):
                    isLowerCase = value.Equals("true", StringComparison.OrdinalIgnoreCase);
                    break;
                case [var key, { Length: > 0 } value] when Choices.Find<Severity>(key) is { } level:
                    labels[level] = value;
                    break;
                default:
                    context.Warn($"The option '{setting.Trim()}' of %level is not known, and is ignored.");
                    break;
            }
        }

        foreach (var level in Enum.GetValues<Severity>())
        {
            var label = string.Concat(NameOf(level).Take(length));
            labels.TryAdd(level, isLowerCase ? label.ToLowerInvariant() : label);
        }

        return Converter.Of(entry => labels.GetValueOrDefault(entry.Level) ?? NameOf(entry.Level));
    }
}
