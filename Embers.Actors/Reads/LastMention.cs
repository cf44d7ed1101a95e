using System.Collections.Immutable;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// Finds the last event that names a message, by reading an audience's logs backwards together. A game asks about a message that
/// has just ended, so this costs little, and spares every send an index by id.
/// </summary>
internal static class LastMention
{
    public static async Task<StoredEvent?> FindAsync(EventLog log, EntityState audience, string id, CancellationToken token)
    {
        var channels = audience.Channels.ToHashSet();
        List<Backwards> readers =
            [new(log, audience.Id), .. channels.Select(name => new Backwards(log, audience.Id with { Channel = name }))];
        while (await NewestAsync(readers) is { } reader)
        {
            token.ThrowIfCancellationRequested();
            var stored = reader.Take();
            if (Mentions(stored.Event, id))
            {
                return stored;
            }

            foreach (var channel in ChannelsIn(stored.Event).Where(channels.Add))
            {
                readers.Add(new Backwards(log, audience.Id with { Channel = channel }));
            }
        }

        return null;
    }

    /// <summary>The written end of the message that an event names, at that event or after it.</summary>
    public static async Task<(Turn Turn, DateTimeOffset At)?> EndingAsync(
        EventLog log, StoredEvent mention, string id, CancellationToken token)
    {
        (Turn, DateTimeOffset)? ending = null;
        List<Turn> turns = [];
        var state = await log.StartingStateAsync(mention.Entity, mention.Event.At.AddMilliseconds(-1), token);
        await foreach (var stored in log.ReadAsync(mention.Entity, state.Sequence, token))
        {
            turns.Clear();
            state = state.Apply(stored.Event, stored.Sequence >= mention.Sequence ? turns : null);
            foreach (var turn in turns.Where(turn => turn.Id == id))
            {
                ending = turn.IsEnding ? (turn, stored.Event.At) : null;
            }

            if (ending is not null)
            {
                return ending;
            }
        }

        return null;
    }

    private static bool Mentions(EntityEvent happened, string id) => happened switch
    {
        MessageUpdated updated => updated.Id == id,
        ArgumentsChanged changed => changed.Id == id,
        StepsQueued queued when queued.Steps.Any(step => step.Messages.Any(message => message.Id == id)) => true,
        _ => Notices.Of(happened).Any(notice => notice.Id == id),
    };

    private static ImmutableArray<string> ChannelsIn(EntityEvent happened) =>
        happened is ChannelOpened opened ? [opened.Channel] : happened.UnlistedChannels();

    private static async Task<Backwards?> NewestAsync(List<Backwards> readers)
    {
        foreach (var reader in readers)
        {
            await reader.FillAsync();
        }

        readers.RemoveAll(reader => reader.NextAt is null);
        return readers.MaxBy(reader => reader.NextAt);
    }

    /// <summary>One log from its end. No connection is held between pages.</summary>
    private sealed class Backwards(EventLog log, EntityId entity)
    {
        private Queue<EventRow> _page = new();
        private long _before = long.MaxValue;

        public DateTimeOffset? NextAt => _page.TryPeek(out var row) ? row.Event.At : null;

        public async ValueTask FillAsync()
        {
            if (_page.Count == 0)
            {
                await using var connection = await log.Database.ConnectAsync(CancellationToken.None);
                _page = new(await EventRow.PageBeforeAsync(log.Database, connection, entity, _before));
            }
        }

        public StoredEvent Take()
        {
            var row = _page.Dequeue();
            _before = row.Sequence;
            return new StoredEvent(entity, row.Sequence, row.Event);
        }
    }
}
