namespace Embers.Ops;

internal enum FilterResult
{
    Neutral,
    Accept,
    Deny,
}

internal delegate FilterResult LogFilter(LogEntry entry);

/// <summary>Makes filters. Both versions of Log4j have some of the same names, with different attributes and meanings.</summary>
internal sealed class FilterReader(LogFilterRegistry custom, bool isVersion1, Action<FileProblem> report)
{
    public static readonly string[] BuiltIn =
    [
        "ThresholdFilter",
        "RegexFilter",
        "MarkerFilter",
        "LevelMatchFilter",
        "LevelRangeFilter",
        "StringMatchFilter",
        "DenyAllFilter",
    ];

    /// <summary>
    /// The filters among an element's children as one, in which the first that is not neutral decides; or null.
    /// </summary>
    public LogFilter? Chain(Element parent)
    {
        List<LogFilter> chain = [];
        foreach (var element in parent.Take([.. BuiltIn, "Filters"], child => custom.Find(child.Kind) is not null))
        {
            element.Read(report, () =>
            {
                if ((element.Is("Filters") ? Chain(element) : One(element)) is { } filter)
                {
                    chain.Add(filter);
                }
            });
        }

        return chain.Count == 0
            ? null
            : entry => chain.Select(filter => filter(entry)).FirstOrDefault(result => result != FilterResult.Neutral);
    }

    private static LogFilter Either(Predicate<LogEntry> matches, FilterResult onMatch, FilterResult onMismatch) =>
        entry => matches(entry) ? onMatch : onMismatch;

    private static Predicate<LogEntry> Between(Severity gravest, Severity mildest) =>
        entry => entry.Level >= gravest && entry.Level <= mildest;

    private static Predicate<LogEntry> Holding(string text) => entry => entry.Message.Contains(text, StringComparison.Ordinal);

    private LogFilter One(Element element)
    {
        if (element.Is("DenyAllFilter"))
        {
            element.Ignore("onMatch", "onMismatch");
            return _ => FilterResult.Deny;
        }

        if (isVersion1 && element.Is("LevelRangeFilter"))
        {
            var range = Between(
                element.Choice<Severity>("LevelMax") ?? Severity.Off,
                element.Choice<Severity>("LevelMin") ?? Severity.All);
            return Either(
                range,
                element.Flag("AcceptOnMatch", false) ? FilterResult.Accept : FilterResult.Neutral,
                FilterResult.Deny);
        }

        return isVersion1
            ? Either(
                Test(element, "LevelToMatch", "StringToMatch"),
                element.Flag("AcceptOnMatch", true) ? FilterResult.Accept : FilterResult.Deny,
                FilterResult.Neutral)
            : Either(
                Test(element, "level", "text"),
                element.Choice<FilterResult>("onMatch") ?? FilterResult.Neutral,
                element.Choice<FilterResult>("onMismatch") ?? FilterResult.Deny);
    }

    private Predicate<LogEntry> Test(Element element, string level, string text)
    {
        switch (element.Kind.ToUpperInvariant())
        {
            case "THRESHOLDFILTER":
                return Between(Severity.Off, element.Choice<Severity>("level") ?? Severity.Error);
            case "LEVELMATCHFILTER":
                var only = element.Choice<Severity>(level) ?? (isVersion1 ? Severity.Off : Severity.Error);
                return Between(only, only);
            case "LEVELRANGEFILTER":
                // Log4j 2 compares priorities, so its minLevel is the graver end.
                return Between(
                    element.Choice<Severity>("minLevel") ?? Severity.Off,
                    element.Choice<Severity>("maxLevel") ?? Severity.All);
            case "STRINGMATCHFILTER":
                return Holding(element.Required(text));
            case "MARKERFILTER":
                var marker = element.Required("marker");
                return entry => entry.Marker == marker;
            case "REGEXFILTER":
                element.Ignore("useRawMsg");
                var pattern = JavaPattern.Parse(element.Required("regex"), whole: true, element.Place, report);
                return entry => pattern.IsMatch(entry.Message);
            default:
                return Custom(element);
        }
    }

    // A filter that throws must not take logging down with it.
    private Predicate<LogEntry> Custom(Element element)
    {
        Predicate<LogEntry> matches;
        try
        {
            matches = custom.Find(element.Kind)!(
                element.Values.Keys.ToDictionary(name => name, name => element[name]!, StringComparer.OrdinalIgnoreCase));
        }
        catch (Exception e)
        {
            throw element.Place.Failure($"{element.Kind} cannot be made: {e.Message}");
        }

        var failures = 0;
        return entry =>
        {
            try
            {
                return matches(entry);
            }
            catch (Exception e)
            {
                if (Interlocked.Exchange(ref failures, 1) == 0)
                {
                    report(element.Place.Warning($"{element.Kind} failed, which counts as no match: {e.Message}"));
                }

                return false;
            }
        };
    }
}
