using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql.Journal;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// Akka.Persistence.Sql, with two of its habits changed. On SQLite the plugin would commit each write alone, and under a
/// burst its queue would overflow: here the writes of all entities wait together, and are committed one batch at a time, by the
/// plugin on PostgreSQL and by <see cref="SqliteAppender"/> on SQLite.
/// And a waking entity reads through <see cref="EventLog"/>, which takes no write lock and builds no query.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The source of a token that has no timer needs no disposing.")]
internal sealed class BatchingJournal : SqlWriteJournal
{
    private readonly EventLog _log = LogExtension.Of(Context.System).Log;
    private readonly CancellationTokenSource _stopped = new();
    private readonly WriteQueue _queue;

    public BatchingJournal(Config settings)
        : base(LogExtension.JournalConfig(Context.System, settings)) =>
        _queue = new WriteQueue(_log.Database, settings.GetInt("batch-size"), Committer(Self));

    public override async Task<long> ReadHighestSequenceNrAsync(
        string persistenceId,
        long fromSequenceNr,
        CancellationToken cancellationToken)
    {
        // An entity that was stopped in mid-write must find that write when it wakes.
        await _queue.SettledAsync(persistenceId);
        var last = await _log.LastSequenceAsync(persistenceId, cancellationToken);

        // A log that ends before its snapshot is damaged. Naming a later event makes the replay run, and say so.
        return last < fromSequenceNr ? fromSequenceNr + 1 : last;
    }

    public override Task ReplayMessagesAsync(
        IActorContext context,
        string persistenceId,
        long fromSequenceNr,
        long toSequenceNr,
        long max,
        Action<IPersistentRepresentation> recoveryCallback) =>
        Task.Run(async () =>
        {
            if (await ReplayAsync(persistenceId, fromSequenceNr - 1, toSequenceNr, recoveryCallback) is { } damage)
            {
                recoveryCallback(new Persistent(new UnreadableLog(damage, toSequenceNr), toSequenceNr, persistenceId));
            }
        });

    public override void AroundPostStop()
    {
        _queue.Close();
        _stopped.Cancel();
        base.AroundPostStop();
    }

    /// <summary>
    /// Takes writes before Akka.Persistence gives each a circuit breaker's timer, two tasks and a trip through its resequencer.
    /// An entity has one request here at a time, so its answers need no resequencing.
    /// </summary>
    protected override bool AroundReceive(Receive receive, object message)
    {
        if (message is not WriteMessages request)
        {
            return base.AroundReceive(receive, message);
        }

        if (PendingWrite.Of(request) is { } write)
        {
            _queue.Add(write);
        }

        return true;
    }

    protected override bool ReceivePluginInternal(object message)
    {
        if (message is not PluginBatch batch)
        {
            return base.ReceivePluginInternal(message);
        }

        batch.Started.SetResult(WriteWithPluginAsync(batch.Writes));
        return true;
    }

    /// <summary>
    /// Gives what is wrong with the log, or null. If the log changes meanwhile, it throws, so the entity wakes anew.
    /// </summary>
    private async Task<string?> ReplayAsync(string log, long after, long last, Action<IPersistentRepresentation> replay)
    {
        var entity = EntityId.Parse(log);
        try
        {
            await foreach (var stored in _log.ReadAsync(entity, after, CancellationToken.None))
            {
                replay(new Persistent(stored.Event, stored.Sequence, log));
                if (stored.Sequence == last)
                {
                    return null;
                }
            }
        }
        catch (Exception e) when (e is DamagedLogException or PrunedException)
        {
            if (await _log.StartsAfterAsync(entity, after))
            {
                throw;
            }

            return e is PrunedException ? $"The snapshot that {entity} starts at cannot be read." : e.Message;
        }

        var newest = await _log.StartingStateAsync(entity, DateTimeOffset.MaxValue, CancellationToken.None);
        return newest.Sequence > await _log.LastSequenceAsync(log, CancellationToken.None)
            ? $"The log of {entity} ends before its snapshot of event {newest.Sequence}."
            : throw new EmbersException($"The log of {entity} was shortened while it was being read.");
    }

    private Action<List<PendingWrite>> Committer(IActorRef self)
    {
        if (_log.Database.Appender is { } appender)
        {
            return new SqliteWriter(appender).Commit;
        }

        var writer = new PluginWriter(_log.Database, writes =>
        {
            // The plugin may be called only from inside its actor.
            var batch = new PluginBatch(writes, new());
            self.Tell(batch, ActorRefs.NoSender);
            return batch.Started.Task.Unwrap().WaitAsync(_stopped.Token);
        });
        return batch => writer.CommitAsync(batch).GetAwaiter().GetResult();
    }

    private async Task WriteWithPluginAsync(List<AtomicWrite> writes)
    {
        var results = await WriteMessagesAsync(writes, CancellationToken.None);
        if (results?.FirstOrDefault(each => each is not null) is { } rejected)
        {
            throw rejected;
        }
    }

    private sealed record PluginBatch(List<AtomicWrite> Writes, TaskCompletionSource<Task> Started)
        : INoSerializationVerificationNeeded;
}
