using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>How the states of several logs make one screen. Live viewers and replay share it.</summary>
internal static class Composition
{
    // A finished log may be removed, and then gives the same serials again. That takes longer than this, and clocks differ by
    // less.
    private static readonly TimeSpan SameLog = TimeSpan.FromSeconds(5);

    /// <summary>The logs that a state brings onto the screen: its channels and, for a player, their groups.</summary>
    public static IEnumerable<EntityId> PartsOf(EntityState state) => state.Channels
        .Select(channel => state.Id with { Channel = channel })
        .Concat(GroupsOf(state).Select(group => new EntityId(group)));

    /// <summary>A player's groups, with <c>all</c> first. Any other log has none.</summary>
    public static IEnumerable<Audience> GroupsOf(EntityState state) =>
        state.Id.IsPlayer ? state.Groups.Select(Audience.Group).Prepend(Audience.Everyone) : [];

    /// <summary>
    /// The screen of a player's states, which are in the order that <see cref="InForce"/> takes. Its instant is that of the last
    /// event, if that was written by a node whose clock is a little ahead.
    /// </summary>
    public static Screen ScreenOf(IReadOnlyList<EntityState> states, DateTimeOffset now)
    {
        var at = now;
        for (var i = 0; i < states.Count; i++)
        {
            at = states[i].At - now > Schedule.ClockTolerance ? at : Schedule.Later(at, states[i].At);
        }

        return new Screen(states[0].Id.Audience.Id, at, Messages(states));
    }

    /// <summary>
    /// The states that count, from all of a player's: theirs first, and each part straight after the state that names it.
    /// A channel from before its audience's last close-all does not.
    /// </summary>
    public static IEnumerable<EntityState> InForce(IReadOnlyList<EntityState> states)
    {
        var epoch = 0;
        for (var i = 0; i < states.Count; i++)
        {
            epoch = states[i].Id.Channel is null ? states[i].Epoch : epoch;
            if (states[i].Epoch == epoch)
            {
                yield return states[i];
            }
        }
    }

    /// <summary>
    /// What shows, in the order of opening. Messages that opened in the same millisecond keep the order of the states.
    /// </summary>
    public static ImmutableArray<ScreenMessage> Messages(IReadOnlyList<EntityState> states)
    {
        var player = states[0];
        var messages = new List<ScreenMessage>();
        var isSorted = true;
        foreach (var state in InForce(states))
        {
            foreach (var shown in state.Showing)
            {
                if (!IsHidden(player, state.Id, shown))
                {
                    isSorted &= messages.Count == 0 || messages[^1].OpenedAt <= shown.OnScreen.OpenedAt;
                    messages.Add(AsSeenBy(player, state.Id, shown));
                }
            }
        }

        return isSorted ? [.. messages] : [.. messages.OrderBy(message => message.OpenedAt)];
    }

    /// <summary>Whether a player's close-all hid this opening of a group's message.</summary>
    public static bool IsHidden(EntityState player, EntityId owner, ShownMessage shown) =>
        !player.Hidden.IsEmpty
        && owner.Audience.IsGroup
        && player.Hidden.Contains(new HiddenMessage(owner, shown.Id, shown.Serial))
        && shown.FirstShownAt <= player.ClosedAllAt + SameLog;

    /// <summary>When the player completed the current reveal of a message, or null.</summary>
    public static DateTimeOffset? CompletedAt(EntityState player, EntityId owner, ShownMessage shown)
    {
        foreach (var reveal in player.Reveals)
        {
            if (reveal.Opening == shown.OnScreen.Opening && reveal.Entity == owner && reveal.Id == shown.Id)
            {
                // A pause moves the start of the reveal, and may move it past the press.
                return Schedule.Later(reveal.At, shown.OnScreen.RevealedFrom);
            }
        }

        return null;
    }

    private static ScreenMessage AsSeenBy(EntityState player, EntityId owner, ShownMessage shown)
    {
        var seen = shown.OnScreen;
        if (shown.Waits && CompletedAt(player, owner, shown) is { } at)
        {
            seen = seen with { RevealCompletedAt = at };
        }

        return shown.IsVote ? seen with { Votes = TallyFor(player.Id.Audience.Id, shown) } : seen;
    }

    private static VoteTally TallyFor(string player, ShownMessage vote) => new(
        [.. vote.OnScreen.Message.Choices.Select(choice => vote.Ballots.Counts.GetValueOrDefault(choice.Id))],
        vote.Ballots.Choices.GetValueOrDefault(Ballots.VoterOf(player, vote)));
}
