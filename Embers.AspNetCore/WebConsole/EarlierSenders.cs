using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>Finds the events that sent the messages which a span starts with, since a state does not say who sent them.</summary>
internal sealed class EarlierSenders(ScreenReader reader)
{
    private const int MostEvents = 20_000;

    private readonly Dictionary<(EntityId Log, string Id, Origin Origin), EntityEvent> _found = [];
    private int _read;

    /// <summary>Null if it has been pruned, or is too far back.</summary>
    public async Task<EntityEvent?> SendingOfAsync(MessageLife life)
    {
        var key = (life.Found.Id, life.Id, life.Origin);
        var to = life.Start;
        for (var length = TimeSpan.Zero; !_found.ContainsKey(key) && to >= reader.Extent.From && _read < MostEvents;)
        {
            var from = to - reader.Extent.From > length ? to - length : reader.Extent.From;
            await ReadAsync(life.Found.Id, from, to);
            to = from.AddMilliseconds(-1);
            length = (length * 8) + TimeSpan.FromSeconds(10);
        }

        return _found.GetValueOrDefault(key);
    }

    private async Task ReadAsync(EntityId log, DateTimeOffset from, DateTimeOffset to)
    {
        await using var cursor = await LogCursor.OpenAsync(reader.Log.Source, reader.Extent, log, from, reader.Now, reader.Stop);
        for (; cursor.Next?.At <= to && _read < MostEvents; _read++)
        {
            var change = await cursor.TakeAsync();
            foreach (var turn in change.Turns.Where(turn => MessageLife.IsSending(change, turn)))
            {
                _found[(log, turn.Id, turn.Origin)] = change.Event;
            }
        }
    }
}
