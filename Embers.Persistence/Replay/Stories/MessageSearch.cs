using Embers.Text;

namespace Embers.Persistence;

/// <summary>Finds the latest sending of an id in any log that a player's screen has ever been made of, and follows it.</summary>
internal sealed class MessageSearch(
    IReplaySource source,
    LogExtent extent,
    DateTimeOffset now,
    CancellationToken cancellationToken)
{
    private readonly Dictionary<Audience, AudienceHistory> _histories = [];

    /// <param name="player">Whose story it is.</param>
    /// <param name="id">The message's id.</param>
    /// <param name="at">Later sendings are passed over.</param>
    /// <param name="only">The one log to look in, if the caller knows it.</param>
    public async Task<MessageStory?> StoryAsync(string player, string id, DateTimeOffset at, EntityId? only)
    {
        var own = await HistoryAsync(Audience.Player(player));
        var logs = only is { } log ? [log] : own.Logs.ToList();
        foreach (var group in only is null ? own.Groups : [])
        {
            logs.AddRange((await HistoryAsync(Audience.Group(group))).Logs);
        }

        if (await FindAsync(logs, id, at) is not { } life)
        {
            return null;
        }

        var entity = life.Found.Id;
        var voided = entity.Channel is null ? null : (await HistoryAsync(entity.Audience)).EndOfEpoch(life.Found.Epoch);
        await using var cursor = await OpenAsync(entity, Schedule.Later(life.Found.At, extent.From));
        await life.FollowAsync(cursor, voided);
        var problem = life.Ending is null || life.Ending.At > cursor.Written.At ? cursor.Failure : null;
        return new StoryTeller(player, life, own, now).Tell(problem ?? (life.Ending is null ? extent.Damage : null));
    }

    /// <summary>Looks back in windows that grow, so that a recent message is found without reading a long log.</summary>
    private async Task<MessageLife?> FindAsync(List<EntityId> logs, string id, DateTimeOffset at)
    {
        EmbersException? problem = null;
        var to = Schedule.Later(at, extent.From);
        for (var length = TimeSpan.FromMinutes(1); to >= extent.From; length *= 8)
        {
            var from = to - extent.From > length ? to - length : extent.From;
            var latest = default(Change?);
            var held = default(MessageLife);
            foreach (var log in logs)
            {
                await using var cursor = await OpenAsync(log, from);
                held ??= from == extent.From ? MessageLife.In(cursor.State, id, null) : null;
                while (cursor.Next?.At <= to)
                {
                    var change = await cursor.TakeAsync();
                    var isLater = latest is not { } other || change.Event.At > other.Event.At || other.After.Id == log;
                    latest = isLater && MessageLife.Sends(change.Event, id) ? change : latest;
                }

                problem ??= cursor.Failure;
            }

            if ((latest is { } sending ? MessageLife.In(sending.After, id, sending) : held) is { } life)
            {
                return life;
            }

            to = from.AddMilliseconds(-1);
        }

        return (problem ?? extent.Damage) is { } cause ? throw cause : null;
    }

    private Task<LogCursor> OpenAsync(EntityId entity, DateTimeOffset from) =>
        LogCursor.OpenAsync(source, extent, entity, from, now, cancellationToken);

    private async Task<AudienceHistory> HistoryAsync(Audience audience) => _histories.TryGetValue(audience, out var history)
        ? history
        : _histories[audience] = await AudienceHistory.ReadAsync(source, extent, audience, cancellationToken);
}
