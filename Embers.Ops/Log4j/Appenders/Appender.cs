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

/// <summary>Writes entries one at a time. A failure is reported, and never reaches the program that logs.</summary>
/// <param name="write">Formats and writes one entry.</param>
/// <param name="fail">Told of the first failure after a write that worked.</param>
/// <param name="file">The file that it writes to, if any.</param>
internal sealed class WritingAppender(Action<LogEntry> write, Action<string> fail, LogFile? file = null) : Appender
{
    private readonly Lock _gate = new();
    private bool _isFailing;

    public LogFile? File => file;

    public override void Dispose() => file?.Dispose();

    protected override void Write(LogEntry entry)
    {
        lock (_gate)
        {
            try
            {
                write(entry);
                _isFailing = false;
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException or ObjectDisposedException)
            {
                if (!_isFailing)
                {
                    _isFailing = true;
                    fail(e.Message);
                }
            }
        }
    }
}
