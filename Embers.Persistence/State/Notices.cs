using System.Collections.Immutable;

namespace Embers.Persistence;

/// <summary>
/// What the feed tells of an event. A reader of the feed has no state, so the writer stores what depends on one.
/// </summary>
internal static class Notices
{
    /// <summary>All the notices of a stored event, in order.</summary>
    public static ImmutableArray<Notice> Of(EntityEvent happened) =>
        Implied(happened) is { } own ? [own, .. happened.Notices] : happened.Notices;

    /// <summary>The notices to store with an event, given what it did.</summary>
    public static ImmutableArray<Notice> ToStore(Change change, List<Turn> turns)
    {
        List<Notice>? notices = null;
        if (Implied(change.Event) is null)
        {
            foreach (var turn in turns)
            {
                if (KindOf(turn) is { } kind)
                {
                    notices ??= [];
                    notices.Add(new Notice(kind, turn.Id));
                }
            }
        }

        if (change.After.Id.Channel is not null && change.After.IsEmpty && !change.Before.IsEmpty)
        {
            var hasPlayedOut = change.Event is MessageExpired or MessageAnswered or MessageClosed;
            notices ??= [];
            notices.Add(new Notice(hasPlayedOut ? NoticeKind.ChannelFinished : NoticeKind.ChannelStopped));
        }

        return notices is null ? [] : [.. notices];
    }

    private static Notice? Implied(EntityEvent happened) => happened switch
    {
        MessageOpened e => new Notice(NoticeKind.Shown, e.Id),
        MessageAnswered e => new Notice(NoticeKind.Answered, e.Id),
        MessageExpired e => new Notice(NoticeKind.Expired, e.Id),
        MessageClosed e => new Notice(NoticeKind.Closed, e.Id),
        SessionStarted => new Notice(NoticeKind.SessionStarted),
        SessionEnded => new Notice(NoticeKind.SessionEnded),
        _ => null,
    };

    private static NoticeKind? KindOf(Turn turn) => turn.Kind switch
    {
        TurnKind.Shown => NoticeKind.Shown,
        TurnKind.Answered => NoticeKind.Answered,
        TurnKind.Expired => NoticeKind.Expired,
        TurnKind.Closed => NoticeKind.Closed,
        TurnKind.Dropped => NoticeKind.Dropped,
        _ => null,
    };
}
