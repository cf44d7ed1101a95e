using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Reads the present from the log. Whatever was acknowledged is there, so no entity has to be woken or waited for. A part whose
/// log is damaged counts as empty, so that it harms no screen that it is part of.
/// </summary>
internal static class LiveStates
{
    /// <exception cref="RefusedException">The instant has been pruned.</exception>
    public static async Task<Screen> ScreenAsync(Node node, GetScreen read, CancellationToken cancellationToken)
    {
        var player = new EntityId(Audience.Player(read.Player));
        if (read.At is not { } asked)
        {
            var now = node.Now;
            var latest = await Seek.StatesAsync(
                player, entity => ReadAsync(node, entity, now, entity != player, cancellationToken));
            return new Screen(read.Player, Schedule.Later(now, latest.Max(state => state.At)), Composition.Messages(latest));
        }

        try
        {
            var at = Schedule.Instant(asked);
            var states = await Seek.StatesAsync(player, entity =>
                OrEmptyAsync(entity, entity != player, node.Log.StateAsync(entity, at, cancellationToken)));
            return new Screen(read.Player, at, Composition.Messages(states));
        }
        catch (PrunedException e) when (asked < e.Before)
        {
            throw new RefusedException(new Refused(RefusalReason.Pruned, e.Message));
        }
    }

    /// <summary>The states in force of those parts of an audience that pass a test, and of their own parts.</summary>
    public static async Task<List<EntityState>> PartsAsync(Node node, EntityState audience, Func<EntityId, bool> isWanted)
    {
        var now = Schedule.Later(node.Now, audience.At);
        List<EntityState> states = [audience];
        foreach (var part in Composition.PartsOf(audience).Where(isWanted))
        {
            states.AddRange(await Seek.StatesAsync(part, entity => ReadAsync(node, entity, now, isPart: true, default)));
        }

        return [.. Composition.InForce(states).Skip(1)];
    }

    /// <summary>The state of an audience, and then those of its channels that are in force.</summary>
    public static async Task<List<EntityState>> WithChannelsAsync(
        Node node, Audience audience, CancellationToken cancellationToken)
    {
        var state = await ReadAsync(node, new EntityId(audience), node.Now, isPart: false, cancellationToken);
        return [state, .. await PartsAsync(node, state, part => part.Channel is not null)];
    }

    private static async Task<EntityState> ReadAsync(
        Node node, EntityId entity, DateTimeOffset now, bool isPart, CancellationToken cancellationToken)
    {
        var state = await OrEmptyAsync(entity, isPart, node.Log.LatestStateAsync(entity, now, cancellationToken));
        if (Retimer.IsAhead(state, now) && await node.AskAsync(entity, new Wake(), cancellationToken) is Woken)
        {
            // It was written under a fast clock, and its entity has now moved it to the present.
            state = await OrEmptyAsync(entity, isPart, node.Log.LatestStateAsync(entity, now, cancellationToken));
        }

        return state;
    }

    private static async Task<EntityState> OrEmptyAsync(EntityId entity, bool isPart, Task<EntityState> reading)
    {
        try
        {
            return await reading;
        }
        catch (DamagedLogException) when (isPart)
        {
            return new EntityState(entity);
        }
    }
}
