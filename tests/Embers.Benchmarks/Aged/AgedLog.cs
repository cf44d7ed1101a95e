using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>
/// Writes the log of a game that has run for long, through a real engine on a fast clock. Ten million events are a year. A fifth
/// of them are five veterans', a twentieth go to <c>all</c>, and each hundred events bring a new player.
/// </summary>
internal static class AgedLog
{
    public const int Veterans = 5;

    private const int Round = 5000;

    private static readonly TimeSpan PerEvent = TimeSpan.FromDays(365) / 10_000_000;

    public static TimeSpan AgeOf(int events) => PerEvent * events;

    public static async Task WriteAsync(EmbersOptions options, int events)
    {
        var clock = new FastClock(DateTimeOffset.UtcNow - AgeOf(events + Round) - TimeSpan.FromHours(1));
        await using var embers = await EmbersEngine.StartAsync(
            new() { DataDirectory = options.DataDirectory, Postgres = options.Postgres, TimeProvider = clock });
        for (var veteran = 0; veteran < Veterans; veteran++)
        {
            var welcome = Message.FromMarkup($"Welcome to the guild, founder{veteran}", 100);
            (await embers.Player($"veteran{veteran}").SendAsync("first", welcome)).EnsureAccepted();
        }

        for (var first = 0; first < events; first += Round)
        {
            clock.Passed += AgeOf(Round);
            await Load.OnceEachAsync(Round, async number => (await SendAsync(embers, first + number)).EnsureAccepted());
        }

        await Ledger.CatchUpAsync(embers.Log.Database, default);
    }

    private static Task<Reply> SendAsync(EmbersEngine embers, int number)
    {
        var line = Load.Line(number).WithDuration(Duration.Forever);
        if (number % 20 == 0)
        {
            return embers.Group("all").SendAsync("news", line);
        }

        if (number % 5 == 1)
        {
            var veteran = embers.Player($"veteran{number / 5 % Veterans}");
            return number % 1000 < 25 ? veteran.Channel("quest").ReplaceAsync([[line]]) : veteran.SendAsync("hud", line);
        }

        // The newest thousand players share the rest.
        var newest = number / 100;
        return embers.Player($"p{newest - Random.Shared.Next(Math.Min(newest + 1, 1000))}").SendAsync("line", line);
    }

    private sealed class FastClock(DateTimeOffset start) : TimeProvider
    {
        public TimeSpan Passed { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Passed.Ticks;

        public override DateTimeOffset GetUtcNow() => start + Passed;
    }
}
