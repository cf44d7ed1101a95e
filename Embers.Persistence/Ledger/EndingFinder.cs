using System.Collections.Immutable;
using System.Data.Common;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>How a message ended: the event, and its notice of that message.</summary>
internal sealed record FoundEnding(EntityEvent Event, Notice Notice)
{
    /// <summary>The message as it ended, if it was read from a fold of the log.</summary>
    public Message? Message { get; init; }
}

/// <summary>
/// Finds how a message ended, for an audience that no longer holds it. It looks in the audience's newest rows, which the
/// <see cref="Ledger"/> may not have reached, then in the ledger's index, and then among the endings that outlive a prune.
/// </summary>
internal sealed class EndingFinder(EventLog log, MessageRef wanted, CancellationToken cancellationToken)
{
    /// <summary>The last event that ended the message or, before format 3, sent it; null if there is none.</summary>
    public async Task<StoredEvent?> LastMentionAsync(EntityState audience)
    {
        await using var connection = await log.Database.ConnectAsync(cancellationToken);
        return await InNewestRowsAsync(connection, audience)
            ?? await Endings.FindAsync(connection, audience.Id, wanted)
            ?? await KeptEndings.FindAsync(connection, audience.Id, wanted);
    }

    /// <summary>The ending that an event has a notice of, or null.</summary>
    public FoundEnding? NoticedIn(StoredEvent mention)
    {
        var sendsAgain = Endings.ListedUnder(mention.Event, []).Any(IsWanted);
        return Notices.Of(mention.Event)
            .Where(notice => !sendsAgain && notice.IsEnding && wanted.Matches(notice.Id, notice.Origin))
            .Select(notice => new FoundEnding(mention.Event, notice))
            .LastOrDefault();
    }

    /// <summary>The written ending at an event or after it, from a fold of its log; null if there is none.</summary>
    public async Task<FoundEnding?> FoldedFromAsync(StoredEvent mention)
    {
        FoundEnding? ending = null;
        List<Turn> turns = [];
        var state = await log.StartingStateAsync(mention.Entity, mention.Event.At.AddMilliseconds(-1), cancellationToken);
        await foreach (var (_, sequence, happened) in log.ReadAsync(mention.Entity, state.Sequence, cancellationToken))
        {
            turns.Clear();
            state = state.Apply(happened, sequence >= mention.Sequence ? turns : null);
            foreach (var turn in turns.Where(turn => wanted.Matches(turn.Id, turn.Origin)))
            {
                ending = turn.IsEnding ? new FoundEnding(happened, Notices.Of(turn)!.Value) { Message = turn.Message } : null;
            }

            if (ending is not null)
            {
                return ending;
            }
        }

        return null;
    }

    private static ImmutableArray<string> ChannelsIn(EntityEvent happened) =>
        happened is ChannelOpened opened ? [opened.Channel] : happened.UnlistedChannels();

    private bool IsWanted((string Id, Origin Origin) listed) => wanted.Matches(listed.Id, listed.Origin);

    /// <summary>Reads the audience's logs backwards together, as far as the last row that the ledger has.</summary>
    private async Task<StoredEvent?> InNewestRowsAsync(DbConnection connection, EntityState audience)
    {
        var reach = await Ledger.ReachAsync(connection, audience.Id);
        var channels = audience.Channels.ToHashSet();
        var newestFirst = new PriorityQueue<(EntityId Log, Queue<EventRow> Page), long>();
        foreach (var channel in channels.Prepend(null))
        {
            await ReadOnAsync(audience.Id with { Channel = channel }, [], long.MaxValue);
        }

        while (newestFirst.TryDequeue(out var next, out _))
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (_, sequence, happened) = next.Page.Dequeue();
            if (Endings.ListedUnder(happened, Notices.Of(happened)).Any(IsWanted))
            {
                return new StoredEvent(next.Log, sequence, happened);
            }

            await ReadOnAsync(next.Log, next.Page, sequence);
            foreach (var channel in ChannelsIn(happened).Where(channels.Add))
            {
                await ReadOnAsync(audience.Id with { Channel = channel }, [], long.MaxValue);
            }
        }

        return null;

        async Task ReadOnAsync(EntityId entity, Queue<EventRow> page, long before)
        {
            page = page.Count > 0 ? page : new(await EventRow.PageBeforeAsync(log.Database, connection, entity, before));
            if (page.TryPeek(out var row) && row.Position >= reach)
            {
                newestFirst.Enqueue((entity, page), -row.Position);
            }
        }
    }
}
