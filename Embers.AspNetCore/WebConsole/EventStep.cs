using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>The next or the previous event that is not muted. Its work is bounded, so it may only get nearer to one.</summary>
/// <param name="At">Null if there is none.</param>
/// <param name="IsEvent">False if every event up to that instant is muted, and there are more.</param>
internal sealed record EventStep(long? At, bool IsEvent)
{
    private const int MostEvents = 30_000;
    private const int EventsPerSeek = 100;

    public static async Task<EventStep> FindAsync(ScreenReader reader, DateTimeOffset at, bool isBack, Muting muting)
    {
        var length = TimeSpan.FromSeconds(2);
        for (var read = 0L; read < MostEvents; read += EventsPerSeek)
        {
            if (await NearestAsync(reader, at, isBack) is not { } nearest)
            {
                return new EventStep(null, IsEvent: false);
            }

            if (muting.IsEmpty)
            {
                return new EventStep(nearest.Ms(), IsEvent: true);
            }

            var far = isBack ? Schedule.Later(nearest - length, reader.Extent.From) : nearest + length;
            var timeline = isBack ? new Timeline(reader, far, nearest, muting) : new Timeline(reader, nearest, far, muting);
            if (!await timeline.ReadAsync())
            {
                length /= 8;
                continue;
            }

            if (timeline.Instants.Count > 0)
            {
                return new EventStep((isBack ? timeline.Instants[^1] : timeline.Instants[0]).Ms(), IsEvent: true);
            }

            at = Schedule.Instant(far);
            read += timeline.Events;
            length *= timeline.Events < 1000 ? 4 : 1;
        }

        return new EventStep(at.Ms(), IsEvent: false);
    }

    private static async Task<DateTimeOffset?> NearestAsync(ScreenReader reader, DateTimeOffset at, bool isBack)
    {
        if (isBack)
        {
            return await reader.PreviousAsync(at);
        }

        await using var logs = await reader.MergeAsync(at.AddMilliseconds(1));
        return (await logs.NextAsync(DateTimeOffset.MaxValue))?.Event.At;
    }
}
