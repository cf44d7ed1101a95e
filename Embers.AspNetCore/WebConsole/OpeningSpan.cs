using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>The span that the console opens on, and an instant in it at which there is something to see.</summary>
internal sealed record OpeningSpan(long From, long To, long At)
{
    private const int EventsAtOnce = 10_000;

    private static readonly TimeSpan Shortest = TimeSpan.FromSeconds(10);

    /// <summary>
    /// A player's last session, or else the last minute of activity, or for a group the last hour. Of a span that is too busy to
    /// read at once, it is the end.
    /// </summary>
    public static async Task<OpeningSpan> FindAsync(ScreenReader reader, DateTimeOffset firstAt, DateTimeOffset lastAt)
    {
        var session = (await reader.SessionsAsync()).LastOrDefault();
        var recently = reader.Audience.IsGroup ? TimeSpan.FromHours(1) : TimeSpan.FromMinutes(1);
        var from = session?.StartedAt ?? Schedule.Later(firstAt, lastAt - recently);
        var to = session is null ? lastAt : session.EndedAt ?? reader.Now;
        while (to - from > Shortest && await Density.CountAsync(reader, from, to) > EventsAtOnce)
        {
            from = Schedule.Instant(from + ((to - from) / 2));
        }

        var timeline = new Timeline(reader, from, to, new Muting([]) { MutesFloods = true });
        while (!await timeline.ReadAsync() && to - from > Shortest)
        {
            from = Schedule.Instant(to - ((to - from) / 4));
            timeline = new Timeline(reader, from, to, new Muting([]) { MutesFloods = true });
        }

        var at = InstantIn(timeline.Messages, to.Ms());
        var margin = Math.Max(1000, (to.Ms() - from.Ms()) / 50);
        var end = Schedule.Later(to, from + Shortest).Ms() + (2 * margin);
        return new OpeningSpan(Math.Max(0, from.Ms() - margin), end, Math.Clamp(at ?? to.Ms(), from.Ms(), end));
    }

    /// <summary>The last message that is not a HUD's, once it has had time to fade in.</summary>
    public static long? InstantIn(List<Bar> bars, long to)
    {
        var shown = bars.FindAll(bar => bar.ShownAt <= to);
        var last = shown.FindLast(bar => bar.Updates == 0) ?? shown.LastOrDefault();
        return last?.ShownAt + Math.Min(1500, (last?.EndedAt - last?.ShownAt) / 2 ?? long.MaxValue);
    }
}
