using System.Collections.Immutable;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql.Journal;

namespace Embers.Persistence;

/// <summary>
/// Akka.Persistence.Sql, with two of its habits changed. On SQLite the plugin would commit each write alone, and under a
/// burst its queue would overflow: here the writes of all entities wait together, and are committed one batch at a time, by the
/// plugin on PostgreSQL and by <see cref="SqliteInserts"/> on SQLite.
/// And a waking entity reads through <see cref="EventLog"/>, which takes no write lock and builds no query.
/// </summary>
internal sealed class BatchingJournal(Config settings) : SqlWriteJournal(LogExtension.JournalConfig(Context.System, settings))
{
    private readonly EventLog _log = LogExtension.Of(Context.System).Log;
    private readonly int _batchSize = settings.GetInt("batch-size");
    private readonly Queue<Batch> _waiting = new();
    private Batch? _filling;
    private Batch? _writing;

    public override async Task<long> ReadHighestSequenceNrAsync(
        string persistenceId,
        long fromSequenceNr,
        CancellationToken cancellationToken)
    {
        // An entity that was stopped in mid-write must find that write when it wakes.
        if (_waiting.Prepend(_writing).LastOrDefault(batch => batch?.Writers.Contains(persistenceId) == true) is { } pending)
        {
            await ((Task)pending.Written.Task).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return Math.Max(fromSequenceNr, await _log.LastSequenceAsync(persistenceId, cancellationToken));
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
            var entity = EntityId.Parse(persistenceId);
            await foreach (var stored in _log.ReadAsync(entity, fromSequenceNr - 1, CancellationToken.None))
            {
                if (stored.Sequence > toSequenceNr)
                {
                    break;
                }

                recoveryCallback(new Persistent(stored.Event, stored.Sequence, persistenceId));
            }
        });

    protected override Task<IImmutableList<Exception>> WriteMessagesAsync(
        IEnumerable<AtomicWrite> messages,
        CancellationToken cancellationToken)
    {
        if (_filling is null || _filling.Events >= _batchSize)
        {
            _waiting.Enqueue(_filling = new Batch());
            Self.Tell(Next.Instance);
        }

        foreach (var write in messages)
        {
            _filling.Writes.Add(write);
            _filling.Writers.Add(write.PersistenceId);
            _filling.Events += write.Size;
        }

        return _filling.Written.Task;
    }

    protected override bool ReceivePluginInternal(object message)
    {
        switch (message)
        {
            case Next when _writing is null or { Written.Task.IsCompleted: true }:
                _writing = _waiting.TryDequeue(out var batch) ? batch : null;
                TakeTurn();
                return true;
            case Next:
                return true;
            case Turn:
                _filling = _filling == _writing ? null : _filling;
                _ = WriteAsync(_writing!, Self);
                return true;
            default:
                return base.ReceivePluginInternal(message);
        }
    }

    private void TakeTurn()
    {
        if (_writing is not null)
        {
            (_log.Database.WriteTurn?.WaitAsync() ?? Task.CompletedTask).PipeTo(Self, success: () => Turn.Instance);
        }
    }

    private async Task WriteAsync(Batch batch, IActorRef self)
    {
        try
        {
            if (_log.Database is SqliteDatabase sqlite)
            {
                await Task.Run(() => sqlite.Inserts.Write(batch.Writes));
            }
            else if (await base.WriteMessagesAsync(batch.Writes, CancellationToken.None) is { } results
                && results.FirstOrDefault(each => each is not null) is { } rejected)
            {
                throw rejected;
            }

            batch.Written.SetResult(null!);
        }
        catch (Exception e)
        {
            batch.Written.SetException(e);
        }
        finally
        {
            _log.Database.WriteTurn?.Release();
            self.Tell(Next.Instance);
        }
    }

    private sealed class Batch
    {
        public List<AtomicWrite> Writes { get; } = [];

        public HashSet<string> Writers { get; } = [];

        public int Events { get; set; }

        public TaskCompletionSource<IImmutableList<Exception>> Written { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    private sealed class Next : INoSerializationVerificationNeeded
    {
        public static readonly Next Instance = new();
    }

    private sealed class Turn : INoSerializationVerificationNeeded
    {
        public static readonly Turn Instance = new();
    }
}
