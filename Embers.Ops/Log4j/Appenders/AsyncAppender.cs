using System.Collections.Concurrent;

namespace Embers.Ops;

/// <summary>Passes entries on from a thread of its own. When its queue is full the caller waits, so none is lost.</summary>
internal sealed class AsyncAppender : Appender
{
    private readonly List<AppenderRef> _targets;
    private readonly BlockingCollection<LogEntry> _queue;
    private readonly Thread _thread;

    public AsyncAppender(List<AppenderRef> targets, int capacity)
    {
        _targets = targets;
        _queue = new(Math.Max(1, capacity));
        _thread = new(Drain) { IsBackground = true, Name = "log" };
        _thread.Start();
    }

    public override void Dispose()
    {
        _queue.CompleteAdding();
        _thread.Join();
    }

    protected override void Write(LogEntry entry)
    {
        try
        {
            _queue.Add(entry);
        }
        catch (InvalidOperationException) when (_queue.IsAddingCompleted)
        {
            PassOn(entry);
        }
    }

    private void Drain()
    {
        foreach (var entry in _queue.GetConsumingEnumerable())
        {
            PassOn(entry);
        }
    }

    private void PassOn(LogEntry entry) => _targets.ForEach(target => target.Append(entry));
}
