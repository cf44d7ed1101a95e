namespace System.Threading;

/// <summary>The lock of .NET 9, which the compiler knows by this name.</summary>
internal sealed class Lock
{
    private readonly object _monitor = new();

    public Scope EnterScope()
    {
        Monitor.Enter(_monitor);
        return new Scope(this);
    }

    public bool TryEnter() => Monitor.TryEnter(_monitor);

    public void Exit() => Monitor.Exit(_monitor);

    public readonly ref struct Scope(Lock held)
    {
        public void Dispose() => held.Exit();
    }
}
