using System.Globalization;

namespace Embers.Persistence;

/// <summary>Instants and spans as stories and tables give them.</summary>
internal static class Wording
{
    /// <summary>ISO 8601 in UTC, which <c>--at</c> takes back.</summary>
    public static string Instant(DateTimeOffset at) =>
        at.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    public static string Span(TimeSpan span) => span switch
    {
        { TotalMinutes: < 1 } => string.Create(CultureInfo.InvariantCulture, $"{span.TotalSeconds:0.###} s"),
        { TotalHours: < 1 } => $"{span.Minutes} min {span.Seconds} s",
        { TotalDays: < 1 } => $"{span.Hours} h {span.Minutes} min",
        _ => $"{span.Days} d {span.Hours} h",
    };

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:#,0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The start of a text, cut between grapheme clusters.</summary>
    public static string Shorten(string text, int most)
    {
        var end = 0;
        for (var taken = 0; taken < most && end < text.Length; taken++)
        {
            end += StringInfo.GetNextTextElementLength(text, end);
        }

        return end < text.Length ? $"{text[..end]}…" : text;
    }
}
