using System.Collections.Immutable;

namespace Embers.Persistence;

/// <summary>
/// What the feed tells of an event. A reader of the feed has no state, so the writer stores what depends on one.
/// </summary>
internal static class Notices
{
    /// <summary>All the notices of a stored event, in order.</summary>
    public static ImmutableArray<Notice> Of(EntityEvent happened) => happened switch
    {
        MessageOpened e => [.. e.Notices, new Notice(NoticeKind.Shown, e.Id) { Origin = e.Origin }],
        SessionStarted => [new Notice(NoticeKind.SessionStarted)],
        SessionEnded => [new Notice(NoticeKind.SessionEnded)],
        { Notices: [{ IsEnding: true }, ..] } => happened.Notices,

        // Formats 1 and 2 store no notice of an event's own ending.
        MessageAnswered e => [new Notice(NoticeKind.Answered, e.Id), .. e.Notices],
        MessageExpired e => [new Notice(NoticeKind.Expired, e.Id), .. e.Notices],
        MessageClosed e => [new Notice(NoticeKind.Closed, e.Id), .. e.Notices],
        _ => happened.Notices,
    };

    /// <summary>The notices to store with an event, given what it did.</summary>
    public static ImmutableArray<Notice> ToStore(Change change, List<Turn> turns)
    {
        ImmutableArray<Notice>.Builder? notices = null;
        foreach (var turn in turns)
        {
            if ((turn.IsEnding || change.Event is not MessageOpened) && Of(turn) is { } notice)
            {
                notices ??= ImmutableArray.CreateBuilder<Notice>(1);
                notices.Add(notice);
            }
        }

        if (change.After.Id.Channel is not null && change.After.IsEmpty && !change.Before.IsEmpty)
        {
            var hasPlayedOut = change.Event is MessageExpired or MessageAnswered or VoteEnded
                || (change.Event is MessageClosed && turns is [{ Kind: TurnKind.Closed }]);
            notices ??= ImmutableArray.CreateBuilder<Notice>(1);
            notices.Add(new Notice(hasPlayedOut ? NoticeKind.ChannelFinished : NoticeKind.ChannelStopped));
        }

        return notices?.DrainToImmutable() ?? [];
    }

    /// <summary>The notice of a turn, if it has one.</summary>
    public static Notice? Of(Turn turn) => KindOf(turn) is { } kind
        ? new Notice(kind, turn.Id) { Origin = turn.Origin, WasWatched = turn.WasWatched, Votes = turn.Votes }
        : null;

    /// <summary>The choice that an event picked: a player's, a time-out's or a vote's.</summary>
    public static string? ChoiceIn(EntityEvent happened) => happened switch
    {
        PlayerAnswer e => e.Choice,
        MessageExpired e => e.Choice,
        VoteEnded e => e.Choice,
        _ => null,
    };

    private static NoticeKind? KindOf(Turn turn) => turn.Kind switch
    {
        TurnKind.Shown => NoticeKind.Shown,
        TurnKind.Voted => NoticeKind.Voted,
        TurnKind.Held when turn.Origin.Label is not null => NoticeKind.Held,
        TurnKind.Resumed when turn.Origin.Label is not null => NoticeKind.Resumed,
        TurnKind.Answered => NoticeKind.Answered,
        TurnKind.Expired => NoticeKind.Expired,
        TurnKind.Closed or TurnKind.Replaced => NoticeKind.Closed,
        TurnKind.Dropped => NoticeKind.Dropped,
        _ => null,
    };
}
