using System.Collections.Immutable;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>A time in which a screen had the same messages, the same viewer and the same packs.</summary>
internal sealed record Stretch(TimeRange Range, ImmutableArray<ScreenMessage> Messages, EntityState Own, AsSeen Seen)
{
    public Screen ScreenAt(DateTimeOffset at) => new(Own.Id.Audience.Id, at, Messages);
}

/// <summary>Cuts a span of one screen's past into stretches.</summary>
internal sealed class ScreenWalk(ReplayLog log, Audience audience, PackHistory packs, ScreenTransform transform)
{
    /// <summary>The walk ends early once it has read so many events.</summary>
    public long MostEvents { get; init; } = long.MaxValue;

    /// <summary>Whether a change of arguments starts a stretch. A HUD has many, and they seldom move anything.</summary>
    public bool FollowsArguments { get; init; }

    /// <summary>Set if the last walk came to a part of the log that cannot be read.</summary>
    public EmbersException? Problem { get; private set; }

    public async IAsyncEnumerable<Stretch> OverAsync(
        TimeRange span, [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken stop)
    {
        var extent = await log.ExtentAsync(audience, stop);
        var from = Schedule.Later(span.From, extent.From);
        await using var logs = await log.MergeAsync(audience, extent, from, span.To, stop);
        var messages = logs.Messages;
        var own = logs.States[0];
        for (var events = 0L; from < span.To && events <= MostEvents; events++)
        {
            var change = await logs.NextAsync(span.To);
            if (change?.Event is ArgumentsChanged && !FollowsArguments)
            {
                continue;
            }

            var to = change?.Event.At ?? span.To;
            Problem = logs.ProblemBy(to);
            while (from < to && Problem is null)
            {
                var end = packs.Changes.Select(each => each.At).FirstOrDefault(at => at > from && at < to, to);
                var screen = transform(new Screen(audience.Id, from, messages));
                yield return new Stretch(new TimeRange(from, end), screen.Messages, own, packs.At(from, own.Viewer));
                from = end;
            }

            if (Problem is not null)
            {
                yield break;
            }

            messages = logs.Messages;
            own = logs.States[0];
        }
    }
}
