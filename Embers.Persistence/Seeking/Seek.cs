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
            var states = await StatesAsync(new(Audience.Player(player)), entity =>
                source.StateAsync(entity, at, cancellationToken));
            return new Screen(player, at, Composition.Messages(states));
        }

        /// <summary>
        /// The screen after everything that is written, even by a node whose clock is ahead of <paramref name="now"/>.
        /// </summary>
        public async Task<Screen> LatestScreenAsync(string player, DateTimeOffset now, CancellationToken cancellationToken)
        {
            now = Schedule.Instant(now);
            var states = await StatesAsync(new(Audience.Player(player)), entity =>
                source.LatestStateAsync(entity, now, cancellationToken));
            return new Screen(player, Schedule.Later(now, states.Max(state => state.At)), Composition.Messages(states));
        }

        public async Task<EntityState> StateAsync(EntityId entity, DateTimeOffset at, CancellationToken cancellationToken) =>
            Schedule.Advance(await source.WrittenStateAsync(entity, at, cancellationToken), at);

        public async Task<EntityState> LatestStateAsync(
            EntityId entity,
            DateTimeOffset now,
            CancellationToken cancellationToken) =>
            Schedule.Advance(await source.WrittenStateAsync(entity, DateTimeOffset.MaxValue, cancellationToken), now);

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

    /// <summary>An entity's state and those of its parts, in the order that <see cref="Composition"/> takes.</summary>
    public static async Task<List<EntityState>> StatesAsync(EntityId entity, Func<EntityId, Task<EntityState>> read)
    {
        List<EntityState> states = [];
        foreach (var log in Composition.Walk(entity, _ => states[^1]))
        {
            states.Add(await read(log));
        }

        return states;
    }
}
