using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Reads one page of the feed, which is the notices of the journal's rows in the order of their commits.</summary>
internal sealed class FeedReader
{
    private const int RowsPerRead = 1000;

    private readonly Database _database;
    private readonly JournalTail _tail;
    private readonly FeedQuery _query;
    private readonly List<FeedEvent> _events = [];

    private FeedReader(Node node, FeedQuery query)
    {
        _database = node.Log.Database;
        _tail = new JournalTail(_database) { Shared = node.FeedReads };
        _query = query;
    }

    private bool IsFull => _events.Count == _query.Limit;

    /// <exception cref="RefusedException">The cursor is malformed, or events after it have been pruned.</exception>
    public static async Task<FeedPage> ReadAsync(Node node, FeedQuery query, CancellationToken cancellationToken)
    {
        try
        {
            return await new FeedReader(node, query).ReadPageAsync(cancellationToken);
        }
        catch (CursorPrunedException e)
        {
            throw new RefusedException(new Refused(RefusalReason.Pruned, e.Message));
        }
    }

    private static FeedCursor Parse(string cursor)
    {
        try
        {
            return FeedCursor.Parse(cursor);
        }
        catch (EmbersException e)
        {
            throw new RefusedException(new Refused(RefusalReason.Invalid, e.Message));
        }
    }

    private static FeedEventType TypeOf(NoticeKind kind) => kind switch
    {
        NoticeKind.Shown => FeedEventType.Shown,
        NoticeKind.Answered => FeedEventType.Answered,
        NoticeKind.Voted => FeedEventType.Voted,
        NoticeKind.Expired => FeedEventType.Expired,
        NoticeKind.Closed => FeedEventType.Closed,
        NoticeKind.Dropped => FeedEventType.Dropped,
        NoticeKind.ChannelFinished or NoticeKind.ChannelStopped => FeedEventType.ChannelEnded,
        NoticeKind.SessionStarted => FeedEventType.SessionStarted,
        NoticeKind.SessionEnded => FeedEventType.SessionEnded,
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    private static FeedEvent EventOf(EntityId log, EntityEvent happened, Notice notice)
    {
        var isOfMessage = notice.Id is not null;
        var answer = isOfMessage ? happened as PlayerAnswer : null;
        var type = TypeOf(notice.Kind);
        return new FeedEvent(type, happened.At, Cursor: "")
        {
            Player = log.Audience.IsGroup ? answer?.By : log.Audience.Id,
            Group = log.Group,
            Channel = log.Channel,
            Id = notice.Id,
            Sending = Origin.NameOf(notice.Origin.Sending),
            Label = notice.Origin.Label,
            Choice = isOfMessage ? Notices.ChoiceIn(happened) : null,
            By = answer?.By,
            Text = answer?.Text,
            Votes = notice.Votes,
            Watched = notice.WasWatched,
            Finished = type == FeedEventType.ChannelEnded ? notice.Kind == NoticeKind.ChannelFinished : null,
        };
    }

    private async Task<FeedPage> ReadPageAsync(CancellationToken cancellationToken)
    {
        var started = _database.Timers.GetTimestamp();
        var cursor = _query.After switch
        {
            null => new FeedCursor(await _tail.StartAsync(withFormat1: false, cancellationToken)),
            FeedQuery.Now => new FeedCursor(await _tail.NowAsync(cancellationToken)),
            var text => Parse(text),
        };
        if (cursor.Unfinished is { } unfinished && await FindAsync(unfinished, cancellationToken) is { } row)
        {
            Take(row, unfinished.Read, () => cursor.After);
        }

        var after = cursor.After;
        var isAtEnd = false;
        while (!IsFull)
        {
            var left = _query.Wait - _database.Timers.GetElapsedTime(started);
            var mayWait = _events.Count == 0 && left > TimeSpan.Zero;
            if (isAtEnd && !mayWait)
            {
                return new FeedPage([.. _events], after.ToString());
            }

            var batch = await _tail.ReadAsync(after, RowsPerRead, mayWait ? left : TimeSpan.Zero, cancellationToken);
            for (var i = 0; i < batch.Rows.Count && !IsFull; i++)
            {
                var index = i;
                Take(batch.Rows[i], read: 0, () => batch.CursorAfter(index));
            }

            after = batch.Next;
            isAtEnd = batch.IsAtEnd;
        }

        return new FeedPage([.. _events], _events[^1].Cursor);
    }

    /// <summary>The row, unless it has been erased or lost since.</summary>
    /// <exception cref="CursorPrunedException">It has been pruned.</exception>
    private async Task<TailRow?> FindAsync(UnfinishedRow wanted, CancellationToken cancellationToken)
    {
        await using var connection = await _database.ConnectAsync(cancellationToken);
        var rows = await connection.ListAsync(
            TailRow.Read,
            $"SELECT {TailRow.Columns} FROM embers_journal WHERE ordering = @p0 AND sequence_number = @p1 AND NOT deleted",
            wanted.Position,
            wanted.Sequence);
        if (rows.Count == 0 && await connection.ScalarAsync($"SELECT {Meta.Number(Meta.LastPruned)}") as long? >= wanted.Position)
        {
            throw new CursorPrunedException("Events after that cursor have been pruned. Read on without one, or from 'now'.");
        }

        return rows.FirstOrDefault();
    }

    private void Take(TailRow row, long read, Func<TailCursor> cursorAfter)
    {
        if (!MayMatch(row) || row.TryDecode() is not { } happened)
        {
            return;
        }

        var notices = Notices.Of(happened).RemoveAll(notice => notice.Kind is NoticeKind.Held or NoticeKind.Resumed);
        for (var i = (int)Math.Min(read, notices.Length); i < notices.Length && !IsFull; i++)
        {
            var found = EventOf(row.Log, happened, notices[i]);
            if (Matches(found))
            {
                UnfinishedRow? unfinished = i + 1 < notices.Length ? new(row.Position, row.Sequence, i + 1) : null;
                _events.Add(found with { Cursor = new FeedCursor(cursorAfter(), unfinished).ToString() });
            }
        }
    }

    /// <summary>What can be told without decoding the row.</summary>
    private bool MayMatch(TailRow row) =>
        row.Manifest is not ("updated" or "args")
        && (_query.Group is null || row.Log.Group == _query.Group)
        && (_query.Player is null || row.Log.Audience == Audience.Player(_query.Player) || row.Manifest is "answered" or "voted");

    private bool Matches(FeedEvent found) =>
        (_query.Types.IsDefaultOrEmpty || _query.Types.Contains(found.Type))
        && (_query.Player is null || found.Player == _query.Player);
}
