using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>How an appender turns an entry into text, and the text into bytes.</summary>
internal sealed record Layout(Func<LogEntry, string> Format, Encoding? Encoding);

/// <summary>Makes an appender's layout.</summary>
internal sealed partial class LayoutReader(bool isVersion1, Action<FileProblem> report)
{
    private const string Bare = "%m%n";

    private readonly StrongBox<long> _sequence = new();

    public Layout Read(Element appender)
    {
        var layout = appender.TakeFirst("PatternLayout", "EnhancedPatternLayout", "SimpleLayout", "TTCCLayout");
        if (layout is null)
        {
            if (isVersion1)
            {
                report(appender.Place.Warning($"{appender.Kind} has no layout that is known here, so it writes {Bare}."));
            }

            layout = new("PatternLayout", appender.Place);
        }

        var selector = layout.TakeFirst("LoggerNamePatternSelector", "MarkerPatternSelector", "LevelPatternSelector");
        var format = selector is not null
            ? Selecting(selector)
            : Pattern(layout, isVersion1 ? "ConversionPattern" : "pattern", layout);
        layout.Ignore("disableAnsi", "noConsoleNoAnsi");
        if (layout.TakeFirst("Replace") is { } replace)
        {
            var replacement =
                JavaReplacement.Parse(replace.Required("regex"), replace["replacement"] ?? "", replace.Place, report);
            var whole = format;
            format = entry => replacement.Apply(whole(entry));
        }

        return new(format, isVersion1 ? EncodingOf(appender, "Encoding") : EncodingOf(layout, "charset"));
    }

    [GeneratedRegex(@"%n[ \t]+\z")]
    private static partial Regex SpacesAfterLineEnd();

    private Encoding? EncodingOf(Element element, string key)
    {
        if (element[key] is not { } name)
        {
            return null;
        }

        // Java's plain UTF-16 is big-endian.
        var encoding = name.Equals("UTF-16", StringComparison.OrdinalIgnoreCase)
            ? Encoding.BigEndianUnicode
            : Encodings.Find(name);
        if (encoding is null)
        {
            report(element.PlaceOf(key).Warning($"The charset '{name}' is not known, so files are written in UTF-8."));
            return null;
        }

        return Encodings.WithQuestionMarks(encoding);
    }

    /// <param name="owner">The element that has the pattern.</param>
    /// <param name="key">The pattern's name in it.</param>
    /// <param name="layout">The element that has the settings for it.</param>
    private Func<LogEntry, string> Pattern(Element owner, string key, Element layout)
    {
        var pattern = owner[key] ?? layout.Kind.ToUpperInvariant() switch
        {
            "SIMPLELAYOUT" => "%p - %m%n",
            "TTCCLAYOUT" => "%r [%t] %p %c - %m%n",
            _ => Bare,
        };
        var version1 = layout.Is("EnhancedPatternLayout") ? Dialect.Enhanced : Dialect.Version1;
        var context = new PatternContext(isVersion1 ? version1 : Dialect.Version2, owner.PlaceOf(key), report)
        {
            HasNoColors = layout.Flag("disableAnsi", false) || layout.Flag("noConsoleNoAnsi", false),
            Sequence = _sequence,
        };
        if (SpacesAfterLineEnd().IsMatch(pattern))
        {
            context.Warn("The pattern has spaces after its last %n, so as in Log4j each next line starts with them.");
        }

        try
        {
            return new PatternLayout(context).Parse(pattern, layout.Flag("alwaysWriteExceptions", true));
        }
        catch (ProblemException e)
        {
            // Skipping the appender would lose its entries.
            report(e.Problem with { Message = $"{e.Problem.Message} Entries are written as {Bare}." });
            return new PatternLayout(context).Parse(Bare);
        }
    }

    private Func<LogEntry, string> Selecting(Element selector)
    {
        var usual = Pattern(selector, "defaultPattern", selector);
        List<(string Key, Func<LogEntry, string> Format)> choices = [];
        foreach (var match in selector.Take("PatternMatch"))
        {
            var format = Pattern(match, "pattern", selector);
            choices.AddRange(match.Required("key").Split(',').Select(key => (key, format)));
        }

        // For a logger, a key that ends in a dot is a prefix.
        Func<string, LogEntry, bool> fits = selector.Kind.ToUpperInvariant() switch
        {
            "MARKERPATTERNSELECTOR" => (key, entry) => entry.Marker == key,
            "LEVELPATTERNSELECTOR" => (key, entry) => Choices.Find<Severity>(key) == entry.Level,
            _ => (key, entry) => key.EndsWith('.') ? entry.Logger.StartsWith(key, StringComparison.Ordinal) : entry.Logger == key,
        };
        return entry => (choices.Find(choice => fits(choice.Key, entry)).Format ?? usual)(entry);
    }
}
