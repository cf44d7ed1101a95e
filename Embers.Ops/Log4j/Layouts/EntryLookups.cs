using System.Globalization;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>
/// The lookups in a pattern's own text that differ from entry to entry. A logged message is never searched for any.
/// </summary>
internal static partial class EntryLookups
{
    /// <summary>Whether a lookup such as <c>ctx:user</c> needs an entry.</summary>
    public static bool NeedsEntry(string lookup) => lookup.Split(':') is ["date" or "ctx" or "event" or "marker", _, ..];

    public static Converter Parse(string text, PatternContext context)
    {
        List<Converter> parts = [];
        var at = 0;
        foreach (Match lookup in Lookup().Matches(text))
        {
            var value = ValueOf(lookup.Groups["kind"].Value, lookup.Groups["key"].Value, context);
            var otherwise = lookup.Groups["default"].Success ? lookup.Groups["default"].Value : lookup.Value;
            parts.Add(Converter.Constant(text[at..lookup.Index]));
            parts.Add(Converter.Of(entry => value(entry) ?? otherwise));
            at = lookup.Index + lookup.Length;
        }

        parts.Add(Converter.Constant(text[at..]));
        return Converter.Sequence(parts) with { IsConstant = true };
    }

    private static Func<LogEntry, string?> ValueOf(string kind, string key, PatternContext context)
    {
        switch (kind, key)
        {
            case ("date", _):
                var date = JavaDate.OfLookup(key, context);
                return entry => date.Format(entry.Time);
            case ("ctx", _):
                return entry => entry.Context.GetValueOrDefault(key);
            case ("marker", _) or ("event", "Marker"):
                return entry => entry.Marker;
            case ("event", "Level"):
                return entry => entry.Level.ToString().ToUpperInvariant();
            case ("event", "Logger"):
                return entry => entry.Logger;
            case ("event", "ThreadName"):
                return entry => entry.Thread;
            case ("event", "Message"):
                return entry => entry.Message;
            case ("event", "Timestamp"):
                return entry => entry.Time.ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture);
            default:
                context.Warn($"${{{kind}:{key}}} has no value.");
                return _ => null;
        }
    }

    [GeneratedRegex(@"\$\{(?<kind>date|ctx|event|marker):(?<key>[^{}]{0,256}?)(?::-(?<default>[^{}]{0,256}))?\}")]
    private static partial Regex Lookup();
}
