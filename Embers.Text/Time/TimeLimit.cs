namespace Embers.Text;

/// <summary>A token that is cancelled with another, or else after a time that is measured by a given clock.</summary>
internal sealed class TimeLimit : IDisposable
{
    private readonly CancellationTokenSource _source;
    private readonly CancellationTokenRegistration _link;

    public TimeLimit(TimeSpan limit, TimeProvider timers, CancellationToken cancellationToken = default)
    {
        _source = new CancellationTokenSource(limit, timers);
        _link = cancellationToken.UnsafeRegister(static source => ((CancellationTokenSource)source!).Cancel(), _source);
    }

    public CancellationToken Token => _source.Token;

    /// <summary>Starts the time again, with a new limit.</summary>
    public void Renew(TimeSpan limit) => _source.CancelAfter(limit);

    public void Dispose()
    {
        _link.Dispose();
        _source.Dispose();
    }
}
