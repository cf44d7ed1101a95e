using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>What the console's replay page is told, by a server or by a saved page.</summary>
internal static class LogAnswers
{
    private const int MostSessions = 200;
    private const int EventsInDetail = 300;

    public static async Task<object> SummaryAsync(ScreenReader reader, bool withOpening)
    {
        var history = await reader.Lives.HistoryAsync(reader.Audience);
        var first = await reader.Log.FirstMessageAsync(reader.Audience, reader.Stop);
        var last = first is null ? null : await reader.PreviousAsync(reader.Now.AddMilliseconds(1));
        return new
        {
            sessions = history.Sessions().TakeLast(MostSessions).Reverse().Select(SessionBar.Of),
            firstAt = first?.Ms(),
            lastAt = last?.Ms(),
            opening = withOpening && last is { } end ? await OpeningSpan.FindAsync(reader, first!.Value, end) : null,
            prunedBefore = reader.Extent == LogExtent.Whole ? null : (long?)reader.Extent.From.Ms(),
            erasedAt = history.ErasedAt?.Ms(),
            hasLog = (await reader.Log.StateAsync(reader.Audience, DateTimeOffset.MaxValue, reader.Stop)).Sequence > 0,
        };
    }

    public static async Task<TimelineAnswer> TimelineAsync(ScreenReader reader, DateTimeOffset from, DateTimeOffset to, string?[] muted)
    {
        var sessions = (await reader.SessionsAsync()).Select(SessionBar.Of)
            .Where(session => session.From <= to.Ms() && !(session.To < from.Ms()))
            .TakeLast(2000);
        var muting = new Muting(muted) { MutesFloods = true };
        var timeline = new Timeline(reader, from, to, muting) { JudgesSight = true };
        var isDense = !await timeline.ReadAsync();
        var (strips, leftOut) = isDense ? await Density.ReadAsync(reader, from, to) : (timeline.Strips(), 0);
        return new TimelineAnswer(from.Ms(), to.Ms(), reader.Now.Ms(), isDense, strips, timeline.Messages)
        {
            Events = isDense ? strips.Sum(strip => strip.Counts!.Sum()) : timeline.Events,
            StripsLeftOut = leftOut,
            Marks = isDense ? [] : timeline.Marks,
            Tallies = timeline.Tallies.OrderByDescending(tally => tally.Value).Take(60),
            Floods = isDense ? [] : muting.Floods,
            Sessions = sessions,
            Problem = timeline.Problem,
        };
    }

    public static async Task<Moment> MomentAsync(ScreenReader reader, DateTimeOffset at)
    {
        await using var logs = await reader.AtAsync(at);
        var screen = reader.Replay.Transform(new Screen(reader.Audience.Id, at, logs.Messages));
        return Moment.Of(reader, screen, logs.States[0], await reader.SessionsAsync());
    }

    /// <summary>A span from about an instant that has few enough events to draw.</summary>
    public static async Task<object> DetailAsync(ScreenReader reader, DateTimeOffset at)
    {
        await using var logs = await reader.MergeAsync(await reader.PreviousAsync(at) ?? at);
        List<long> instants = [];
        while (instants.Count < EventsInDetail && await logs.NextAsync(DateTimeOffset.MaxValue) is { } change)
        {
            instants.Add(change.Event.At.Ms());
        }

        var from = instants is [var first, ..] ? first : at.Ms();
        return new { from, to = Math.Max(from + 200, instants.LastOrDefault()) };
    }

    /// <summary>The message that a link names. Without the instant of its sending, it is the latest with its id.</summary>
    public static async Task<FollowedLife> FindAsync(ScreenReader reader, MessageKey key, DateTimeOffset? sentAt)
    {
        var owner = key.Group is { } group ? Audience.Group(group) : reader.Audience;
        EntityId? only = sentAt is null ? null : new(owner, key.Channel);
        if (await reader.Lives.LatestAsync(reader.Audience, key.Id, sentAt, only) is { } followed)
        {
            return followed;
        }

        throw sentAt < reader.Extent.From
            ? new PrunedException(reader.Extent.From)
            : new RefusedException(new Refused(RefusalReason.NotFound, await reader.Lives.WhyNoneAsync(reader.Audience, key.Id)));
    }

    public static async Task<object> MessageAsync(ScreenReader reader, FollowedLife followed, SightLog? sights = null)
    {
        var story = await reader.Replay.TellAsync(reader.Lives, reader.Audience, followed, sights, reader.Stop);
        var message = followed.Life.LastMessage;
        return new
        {
            message = Bar.Of(story, isOfPlayer: !reader.Audience.IsGroup),
            story = story.Lines.Select(line => new { at = (long?)line.At.Ms(), line.Text })
                .Prepend(new { at = (long?)null, Text = story.Summary }),
            markup = message.Markup,
            args = message.Arguments.Select(argument => new { argument.Name, argument.Value }),
            warnings = message.Warnings,
            events = story.Events.Select(each => new
            {
                at = each.At.Ms(),
                type = each.Type.ToString(),
                log = each.Source,
                each.Sequence,
                source = each.Sender,
                each.KeyName,
                each.TraceId,
            }),
        };
    }
}
