namespace Embers.Persistence;

/// <summary>
/// The writes of all entities wait here, and are committed one batch at a time. A commit blocks, so it has a thread of its own,
/// which starts on the next batch at once and leaves the answers to the thread pool.
/// </summary>
internal sealed class WriteQueue
{
    private readonly object _gate = new();
    private readonly Queue<PendingWrite> _waiting = new();
    private readonly Dictionary<string, PendingWrite> _lastOfLog = [];
    private readonly Dictionary<PendingWrite, TaskCompletionSource> _awaited = [];
    private readonly Database _database;
    private readonly int _batchSize;
    private readonly Action<List<PendingWrite>> _commit;
    private bool _isClosed;

    public WriteQueue(Database database, int batchSize, Action<List<PendingWrite>> commit)
    {
        _database = database;
        _batchSize = batchSize;
        _commit = commit;
        new Thread(Run) { IsBackground = true, Name = "Embers journal" }.UnsafeStart();
    }

    public void Add(PendingWrite write)
    {
        lock (_gate)
        {
            _waiting.Enqueue(write);
            foreach (var (log, _) in write.Starts)
            {
                _lastOfLog[log] = write;
            }

            if (_waiting.Count == 1)
            {
                Monitor.Pulse(_gate);
            }
        }
    }

    /// <summary>Completes once each write to a log that is here now has been stored or has failed.</summary>
    public Task SettledAsync(string log)
    {
        lock (_gate)
        {
            if (!_lastOfLog.TryGetValue(log, out var last))
            {
                return Task.CompletedTask;
            }

            _awaited.TryAdd(last, new(TaskCreationOptions.RunContinuationsAsynchronously));
            return _awaited[last].Task;
        }
    }

    /// <summary>Ends the thread after the batch that is under way. What still waits was never acknowledged.</summary>
    public void Close()
    {
        lock (_gate)
        {
            _isClosed = true;
            Monitor.Pulse(_gate);
        }
    }

    private void Run()
    {
        while (WaitForWrites())
        {
            _database.WriteTurn?.Wait();
            var batch = TakeBatch();
            try
            {
                _commit(batch);
            }
            catch (Exception e)
            {
                batch.ForEach(write => write.Failure ??= e);
            }
            finally
            {
                _database.WriteTurn?.Release();
            }

            ThreadPool.UnsafeQueueUserWorkItem(Finish, batch, preferLocal: false);
        }
    }

    private bool WaitForWrites()
    {
        lock (_gate)
        {
            while (_waiting.Count == 0 && !_isClosed)
            {
                Monitor.Wait(_gate);
            }

            return !_isClosed;
        }
    }

    private List<PendingWrite> TakeBatch()
    {
        lock (_gate)
        {
            var batch = new List<PendingWrite>(Math.Min(_waiting.Count, _batchSize));
            for (var events = 0; events < _batchSize && _waiting.TryDequeue(out var write); events += write.Stored.Count)
            {
                batch.Add(write);
            }

            return batch;
        }
    }

    private void Finish(List<PendingWrite> batch)
    {
        lock (_gate)
        {
            foreach (var write in batch)
            {
                foreach (var (log, _) in write.Starts)
                {
                    if (_lastOfLog.GetValueOrDefault(log) == write)
                    {
                        _lastOfLog.Remove(log);
                    }
                }

                if (_awaited.Count > 0 && _awaited.Remove(write, out var awaited))
                {
                    awaited.SetResult();
                }
            }
        }

        _database.Activity.Committed(batch.Sum(write => write.Stored.Count));
        batch.ForEach(write => write.Answer());
    }
}
