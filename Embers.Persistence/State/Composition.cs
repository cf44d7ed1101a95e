using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>How the states of several logs make one screen. Live viewers and replay share it.</summary>
internal static class Composition
{
    /// <summary>The logs that a state brings onto the screen: its channels and, for a player, their groups.</summary>
    public static IEnumerable<EntityId> PartsOf(EntityState state)
    {
        foreach (var channel in state.Channels)
        {
            yield return state.Id with { Channel = channel };
        }

        if (state.Id.IsPlayer)
        {
            yield return new EntityId(Audience.Everyone);
            foreach (var group in state.Groups)
            {
                yield return new EntityId(Audience.Group(group));
            }
        }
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
        var hidden = states[0].Hidden;
        var messages = new List<ScreenMessage>();
        var isSorted = true;
        foreach (var state in InForce(states))
        {
            foreach (var shown in state.Showing)
            {
                if (hidden.IsEmpty
                    || !state.Id.Audience.IsGroup
                    || !hidden.Contains(new HiddenMessage(state.Id, shown.Id, shown.Serial)))
                {
                    isSorted &= messages.Count == 0 || messages[^1].OpenedAt <= shown.OnScreen.OpenedAt;
                    messages.Add(shown.OnScreen);
                }
            }
        }

        return isSorted ? [.. messages] : [.. messages.OrderBy(message => message.OpenedAt)];
    }
}
