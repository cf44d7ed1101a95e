using System.Data.Common;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// Reads one log from its start to its end, folds it, and holds each snapshot against the fold. Given a mender, it mends each
/// fault as it finds it, so a check and a repair cannot disagree on what is wrong.
/// </summary>
internal sealed class LogCheck(
    Database database, DbConnection connection, EntityId entity, Action<Fault> report, LogMender? mender)
{
    private const int PageRows = 256;

    // A longer gap is closed by renumbering what follows it.
    private const int LongestFilledGap = 1000;

    private readonly string _log = entity.ToString();
    private EntityState _state = new(entity);
    private Queue<(long Sequence, long At)> _snapshots = new();

    // Once an event has been lost, the next snapshot knows more than the fold does.
    private bool _trustsNextSnapshot;

    /// <summary>How many events it has read.</summary>
    public long Events { get; private set; }

    /// <summary>Gives the state at the log's end.</summary>
    public async Task<EntityState> RunAsync(Action onPage, CancellationToken cancellationToken)
    {
        _snapshots = new(await connection.ListAsync(
            row => (row.GetInt64(0), row.GetInt64(1)),
            "SELECT sequence_number, at FROM embers_snapshot WHERE persistence_id = @p0 ORDER BY 1, 2",
            _log));
        await FindStartAsync();
        var after = _state.Sequence == 0 ? long.MinValue : _state.Sequence;
        while (await ReadPageAsync(after) is [.., var last] page)
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach (var row in page)
            {
                await TakeAsync(row);
            }

            after = last.Sequence;
            onPage();
        }

        while (_snapshots.TryDequeue(out var snapshot))
        {
            await RejectAsync(snapshot, "is of an event that the log does not hold");
        }

        return _state;
    }

    private static void ReadMessages(EntityEvent happened)
    {
        IEnumerable<Message> messages = happened switch
        {
            MessageOpened opened => [opened.Message],
            MessageUpdated updated => [updated.Message],
            StepsQueued queued => queued.Steps.SelectMany(step => step.Messages).Select(each => each.Message),
            _ => [],
        };
        foreach (var message in messages)
        {
            _ = message.Content;
        }
    }

    // Only what a snapshot of any format has right.
    private static bool IsSame(EntityState one, EntityState other) =>
        (one.At, one.Epoch, one.Session, one.InSession) == (other.At, other.Epoch, other.Session, other.InSession)
        && one.IsPaused == other.IsPaused
        && one.Channels.SequenceEqual(other.Channels)
        && one.Groups.SequenceEqual(other.Groups)
        && one.Hidden.SequenceEqual(other.Hidden)
        && one.Showing.Select(Essence).SequenceEqual(other.Showing.Select(Essence))
        && one.Waiting.SelectMany(step => step.Messages).SequenceEqual(other.Waiting.SelectMany(step => step.Messages));

    private static (string, Message, DateTimeOffset, DateTimeOffset?) Essence(ShownMessage shown) =>
        (shown.Id, shown.OnScreen.Message, shown.OnScreen.OpenedAt, shown.OnScreen.ExpiresAt);

    /// <summary>
    /// A pruned or erased log starts at its first snapshot. A prune that was cut short leaves rows before that.
    /// </summary>
    private async Task FindStartAsync()
    {
        if (_snapshots.TryPeek(out var first)
            && (first.At == 0 || await ReadPageAsync(first.Sequence - 1, rows: 1) is [{ IsStart: true }])
            && await ReadSnapshotAsync(first) is { } start)
        {
            _snapshots.Dequeue();
            _state = start;
        }
    }

    private async Task TakeAsync(LogRow row)
    {
        Events += row.IsStart ? 0 : 1;
        var expected = _state.Sequence + 1;
        if (row.Sequence < 1)
        {
            Report(FaultKind.BadEvent, row.Sequence, $"An event of {_log} has the number {row.Sequence}.");
            await (mender?.RemoveAsync(row) ?? Task.CompletedTask);
            return;
        }

        var number = row.Sequence - (mender?.Shift ?? 0);
        if (number > expected && !row.IsStart)
        {
            var missing = number == expected + 1
                ? $"Event {expected} of {_log} is"
                : $"Events {expected} to {number - 1} of {_log} are";
            Report(FaultKind.Gap, expected, $"{missing} missing.");
        }

        if (number > expected)
        {
            await CrossGapAsync(number - 1);
        }

        await (mender?.RenumberAsync(row) ?? Task.CompletedTask);
        await FoldAsync(row);
        await CheckSnapshotsAsync();
    }

    private async Task CrossGapAsync(long lastMissing)
    {
        var isLong = lastMissing - _state.Sequence > LongestFilledGap;
        _trustsNextSnapshot = true;
        if (mender is null)
        {
            _state = _state with { Sequence = lastMissing };
            return;
        }

        if (isLong && _state.Sequence == 0)
        {
            _state = _state with { Sequence = lastMissing - 1 };
            await mender.StartAtAsync(_state);
        }
        else if (isLong)
        {
            mender.Shift += lastMissing - _state.Sequence - 1;
            lastMissing = _state.Sequence + 1;
        }

        while (_state.Sequence < lastMissing)
        {
            _state = _state.Apply(await mender.FillAsync(_state));
        }
    }

    private async Task FoldAsync(LogRow row)
    {
        var (happened, problem) = Read(row);
        if (problem is null)
        {
            _trustsNextSnapshot |= LogMender.IsFiller(happened!);
            return;
        }

        Report(FaultKind.BadEvent, row.Sequence, problem);
        var substitute = happened is MessageUpdated update ? LogMender.OpeningFor(update) : LogMender.Filler(_state);
        await (mender?.ReplaceAsync(row, substitute) ?? Task.CompletedTask);
        _state = _state.Apply(substitute);
        _trustsNextSnapshot = true;
    }

    /// <summary>Applies a row's event to the state, or says why it cannot be.</summary>
    private (EntityEvent? Event, string? Problem) Read(LogRow row)
    {
        if (row.IsStart)
        {
            return (null, $"The snapshot that {_log} starts at, of event {row.Sequence}, is missing or cannot be read.");
        }

        EntityEvent happened;
        try
        {
            happened = EventFormat.Decode(row.Bytes);
            ReadMessages(happened);
        }
        catch (Exception e) when (e is InvalidDataException or EmbersException)
        {
            return (null, $"Event {row.Sequence} of {_log} cannot be read: {e.Message.TrimEnd('.')}.");
        }

        if (!Fits(happened))
        {
            return (happened, $"Event {row.Sequence} of {_log} ({row.Manifest}) does not fit the events before it.");
        }

        _state = _state.Apply(happened);
        return (happened, null);
    }

    private bool Fits(EntityEvent happened) => happened switch
    {
        MessageUpdated updated => _state.Holds(updated.Id),
        StepStarted or StepResumed => !_state.Waiting.IsEmpty,
        _ => true,
    };

    private async Task CheckSnapshotsAsync()
    {
        while (_snapshots.TryPeek(out var snapshot) && snapshot.Sequence <= _state.Sequence)
        {
            _snapshots.Dequeue();
            var stored = snapshot.Sequence == _state.Sequence ? await ReadSnapshotAsync(snapshot) : null;
            if (stored is null)
            {
                var isOfThis = snapshot.Sequence == _state.Sequence;
                await RejectAsync(snapshot, isOfThis ? "cannot be read" : "is of an event that the log does not hold");
            }
            else if (IsSame(stored, _state) || (_trustsNextSnapshot && stored.At >= _state.At))
            {
                _state = stored;
                _trustsNextSnapshot = false;
            }
            else
            {
                await RejectAsync(snapshot, "is not what the events before it come to");
            }
        }
    }

    private async Task RejectAsync((long Sequence, long At) snapshot, string why)
    {
        Report(FaultKind.BadSnapshot, snapshot.Sequence, $"The snapshot of {_log} at event {snapshot.Sequence} {why}.");
        await (mender?.RemoveSnapshotAsync(snapshot.Sequence, snapshot.At) ?? Task.CompletedTask);
    }

    private async Task<EntityState?> ReadSnapshotAsync((long Sequence, long At) snapshot)
    {
        var bytes = await connection.ScalarAsync(
            "SELECT snapshot FROM embers_snapshot WHERE persistence_id = @p0 AND at = @p1 AND sequence_number = @p2",
            _log,
            snapshot.At,
            snapshot.Sequence);
        return EventLog.DecodeSnapshot(entity, snapshot.Sequence, bytes as byte[] ?? []);
    }

    private Task<List<LogRow>> ReadPageAsync(long after, int rows = PageRows) => connection.ListAsync(
        row => new LogRow(row.GetInt64(0), row.GetInt64(1), row.GetBoolean(2), row[3] as string, row[4] as byte[] ?? []),
        $"""
        SELECT ordering, sequence_number, deleted, manifest, message FROM {database.RowsOf(_log)} WHERE sequence_number > @p1
        ORDER BY 2 LIMIT @p2
        """,
        _log,
        after,
        rows);

    private void Report(FaultKind kind, long sequence, string detail) => report(new Fault(kind, _log, sequence, detail));
}

/// <summary>A row of the journal as it is stored. One that marks a pruned start has no event.</summary>
internal readonly record struct LogRow(long Position, long Sequence, bool IsStart, string? Manifest, byte[] Bytes);
