using System.Globalization;
using System.Text.RegularExpressions;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>A TIME: an instant, or a number of ticks after a player's first message, which only their log can resolve.</summary>
internal readonly partial record struct TimeOperand(DateTimeOffset? Instant, TimeSpan AfterFirstMessage)
{
    public const string Help =
        "ISO 8601 (UTC unless it says), +N ticks after the player's first message, or a span ago such as 10m.";

    public static TimeOperand Parse(string text, DateTimeOffset now)
    {
        var invariant = CultureInfo.InvariantCulture;
        if (text is ['+', .. var digits] && int.TryParse(digits, NumberStyles.None, invariant, out var ticks))
        {
            return new TimeOperand(null, TimeSpan.FromMilliseconds((long)ticks * Duration.MillisecondsPerTick));
        }

        if (text == "now")
        {
            return new TimeOperand(now, default);
        }

        if (Span().Match(text) is { Success: true } span)
        {
            var milliseconds = span.Groups["n"].Captures.Zip(span.Groups["unit"].Captures)
                .Sum(part => double.Parse(part.Item1.Value, invariant) * MillisecondsIn(part.Item2.Value));
            return new TimeOperand(now.AddMilliseconds(-Math.Min(milliseconds, now.ToUnixTimeMilliseconds())), default);
        }

        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        return IsoDate().IsMatch(text) && DateTimeOffset.TryParse(text, invariant, Utc, out var instant)
            ? new TimeOperand(instant, default)
            : throw new UsageException(
                $"'{text}' is not a time. Give one such as 2026-03-01T18:30:00Z, +40 (ticks) or 10m (ago).");
    }

    /// <summary>A WHEN: an instant, or a span or <c>+N</c> ticks from now.</summary>
    public static DateTimeOffset Ahead(string text, DateTimeOffset now)
    {
        var parsed = Parse(text, now);
        return parsed.Instant switch
        {
            null => now + parsed.AfterFirstMessage,
            { } ago when Span().IsMatch(text) => now + (now - ago),
            { } instant => instant,
        };
    }

    /// <summary>The instant, for which <c>+N</c> reads the player's log.</summary>
    public async Task<DateTimeOffset> ResolveAsync(ReplayLog log, string player, CancellationToken cancellationToken) =>
        Instant ?? await log.FirstMessageAsync(player, cancellationToken) + AfterFirstMessage
        ?? throw new EmbersException($"{player} has had no message, so there is nothing for +N to count from.");

    private static double MillisecondsIn(string unit) => unit switch
    {
        "ms" => 1,
        "s" => TimeSpan.MillisecondsPerSecond,
        "m" => TimeSpan.MillisecondsPerMinute,
        "h" => TimeSpan.MillisecondsPerHour,
        "d" => TimeSpan.MillisecondsPerDay,
        _ => TimeSpan.MillisecondsPerDay * 7,
    };

    [GeneratedRegex(@"^(?:(?<n>[0-9]+(?:\.[0-9]+)?)(?<unit>ms|[smhdw]))+$")]
    private static partial Regex Span();

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}-[0-9]{2}")]
    private static partial Regex IsoDate();
}
