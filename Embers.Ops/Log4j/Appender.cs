using System.Collections.Concurrent;
using System.Text;
using log4net.Appender;
using log4net.Core;

namespace Embers.Ops;

/// <summary>Somewhere that entries go.</summary>
internal abstract class Appender : IDisposable
{
    public Severity Threshold { get; set; } = Severity.All;

    public LogFilter? Filter { get; set; }

    public void Append(LogEntry entry)
    {
        if (entry.Level <= Threshold && Filter?.Invoke(entry) != FilterResult.Deny)
        {
            Write(entry);
        }
    }

    public abstract void Dispose();

    protected abstract void Write(LogEntry entry);
}

/// <summary>A logger's use of an appender, which may have a level and a filter of its own.</summary>
internal sealed record AppenderRef(Appender Appender, Severity Level = Severity.All, LogFilter? Filter = null)
{
    public void Append(LogEntry entry)
    {
        if (entry.Level <= Level && Filter?.Invoke(entry) != FilterResult.Deny)
        {
            Appender.Append(entry);
        }
    }
}

/// <summary>Hands finished text to one of log4net's appenders, which does the opening, locking, writing and flushing.</summary>
internal sealed class Log4netAppender : Appender, IErrorHandler
{
    private readonly AppenderSkeleton _sink;
    private readonly Func<LogEntry, string> _layout;
    private readonly Action<string> _fail;
    private readonly Lazy<bool> _opened;
    private int _failures;

    /// <summary>It is opened by its first entry, so that loading a file creates nothing.</summary>
    public Log4netAppender(AppenderSkeleton sink, Func<LogEntry, string> layout, Action<string> fail)
    {
        _sink = sink;
        _layout = layout;
        _fail = fail;
        sink.Layout = new log4net.Layout.PatternLayout("%message");
        sink.ErrorHandler = this;
        (sink as FileAppender)?.Encoding = new UTF8Encoding(false);
        _opened = new(() =>
        {
            sink.ActivateOptions();
            return true;
        });
    }

    public string? File => (_sink as FileAppender)?.File;

    public void Error(string message, Exception? e, ErrorCode errorCode)
    {
        if (Interlocked.Exchange(ref _failures, 1) == 0)
        {
            _fail(e?.Message ?? message);
        }
    }

    public void Error(string message, Exception e) => Error(message, e, default);

    public void Error(string message) => Error(message, null, default);

    // The console is not ours to close.
    public override void Dispose() => (_sink as FileAppender)?.Close();

    protected override void Write(LogEntry entry)
    {
        _ = _opened.Value;
        _sink.DoAppend(
            new LoggingEvent(
                new LoggingEventData
                {
                    Level = Level.Info,
                    Message = _layout(entry),
                    TimeStampUtc = entry.Time.UtcDateTime,
                }));
    }
}

/// <summary>Passes entries on from a thread of its own. When its queue is full the caller waits, so none is lost.</summary>
internal sealed class AsyncAppender : Appender
{
    private readonly BlockingCollection<LogEntry> _queue;
    private readonly Thread _thread;

    public AsyncAppender(List<AppenderRef> targets, int capacity)
    {
        _queue = new(Math.Max(1, capacity));
        _thread = new(() =>
        {
            foreach (var entry in _queue.GetConsumingEnumerable())
            {
                targets.ForEach(target => target.Append(entry));
            }
        })
        { IsBackground = true, Name = "log" };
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
            // Logging has been shut down.
        }
    }
}
