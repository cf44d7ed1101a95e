using Embers.Text;

namespace Embers.Persistence;

/// <summary>Any instant of any screen: the nearest snapshot, the events since, and whatever has fallen due.</summary>
internal static class Seek
{
    extension(IEventSource source)
    {
        /// <summary>The screen at an instant, past or to come.</summary>
        public async Task<Screen> ScreenAsync(string player, DateTimeOffset at, CancellationToken cancellationToken)
        {
            at = Schedule.Instant(at);
            return Composition.ScreenOf(await source.StatesAsync(player, at, at, cancellationToken), at);
        }

        /// <summary>
        /// The states of a player's screen: what is written up to one instant, and then what falls due up to another. A damaged
        /// group or channel counts as empty, as it does for a viewer.
        /// </summary>
        public Task<List<EntityState>> StatesAsync(
            string player, DateTimeOffset writtenBy, DateTimeOffset dueBy, CancellationToken cancellationToken) =>
            WalkAsync(new EntityId(Audience.Player(player)), async log =>
            {
                try
                {
                    return Schedule.Advance(await source.WrittenStateAsync(log, writtenBy, cancellationToken), dueBy);
                }
                catch (DamagedLogException) when (!log.IsPlayer)
                {
                    return new EntityState(log);
                }
            });

        /// <summary>The fold of the events that are written up to and at an instant, without those that are only due.</summary>
        public async Task<EntityState> WrittenStateAsync(EntityId entity, DateTimeOffset at, CancellationToken cancellationToken)
        {
            var state = await source.SnapshotAsync(entity, at, cancellationToken);
            await foreach (var stored in source.ReadAsync(entity, state.Sequence, cancellationToken))
            {
                if (stored.Event.At > at)
                {
                    break;
                }

                state = state.Apply(stored.Event);
            }

            return state;
        }
    }

    /// <summary>A log's state, and straight after it those of the logs that it names, as <see cref="Composition"/> takes them.</summary>
    public static async Task<List<EntityState>> WalkAsync(EntityId log, Func<EntityId, Task<EntityState>> read)
    {
        List<EntityState> states = [await read(log)];
        foreach (var part in Composition.PartsOf(states[0]))
        {
            states.AddRange(await WalkAsync(part, read));
        }

        return states;
    }
}
