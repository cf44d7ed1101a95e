using System.Globalization;
using Embers.Text;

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

    /// <summary>A viewer's size and language, and those of its settings that change what is drawn.</summary>
    public static string Viewer(ViewerDetails viewer)
    {
        var (width, height, settings) = viewer;
        string?[] parts =
        [
            FormattableString.Invariant($"{width}x{height} in {settings.Language}"),
            settings.IsTouch ? "by touch" : null,
            settings.TextScale == 1 ? null : FormattableString.Invariant($"text scale {settings.TextScale:0.##}"),
            settings.ReducedMotion ? "reduced motion" : null,
            settings.NoFlashing ? "no flashing" : null,
            settings.HidesMessages ? "all messages hidden" : null,
            settings.MaxMessages == 0 ? null : $"at most {Count(settings.MaxMessages, "message")} at once",
            settings.MaxDurationTicks == 0 ? null : $"each message for at most {Count(settings.MaxDurationTicks, "tick")}",
            viewer.Release is { } release ? $"with Embers {release}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    /// <summary>A message's text, with a word in brackets for each icon, bar and timer.</summary>
    public static string TextOf(Message message) => string.Concat(message.Spans.Select(span => span.Inline switch
    {
        InlineBar => "[bar]",
        InlineTimer => "[timer]",
        InlineItem item => $"[{item.Id}]",
        InlineEntity entity => $"[{entity.Id}]",
        _ => span.Text,
    }));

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
