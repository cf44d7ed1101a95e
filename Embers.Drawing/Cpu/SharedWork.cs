using System.Runtime.ExceptionServices;

namespace Embers.Render;

/// <summary>Work in numbered parts, which can be done in any order and at the same time.</summary>
internal interface IParts
{
    void Do(int part);
}

/// <summary>
/// Does work on the caller's thread, with help from whichever pool threads come in time. The caller never waits for a helper that
/// has not started, so a busy pool costs nothing. Unlike <see cref="Parallel"/>, it allocates nothing.
/// </summary>
internal sealed class SharedWork<T> : IThreadPoolWorkItem
    where T : struct, IParts
{
    [ThreadStatic]
    private static SharedWork<T>? _ofThisThread;

    private readonly object _finished = new();
    private T _work;
    private int _untaken;
    private int _unfinished;
    private int _helpersAsked;
    private ExceptionDispatchInfo? _failure;

    public static void Run(T work, int parts, int threads)
    {
        _ofThisThread ??= new SharedWork<T>();
        _ofThisThread.Share(work, parts, helpers: Math.Min(threads, parts) - 1);
    }

    // A helper that comes too late for one run finds no parts, or helps with the next.
    void IThreadPoolWorkItem.Execute()
    {
        DoParts();
        Interlocked.Decrement(ref _helpersAsked);
    }

    private void Share(T work, int parts, int helpers)
    {
        _work = work;
        _failure = null;
        _unfinished = parts;
        Volatile.Write(ref _untaken, parts);
        while (Volatile.Read(ref _helpersAsked) < helpers && Volatile.Read(ref _untaken) > 0)
        {
            Interlocked.Increment(ref _helpersAsked);
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        DoParts();
        lock (_finished)
        {
            while (Volatile.Read(ref _unfinished) > 0)
            {
                Monitor.Wait(_finished);
            }
        }

        _work = default;
        _failure?.Throw();
    }

    private void DoParts()
    {
        for (var part = Interlocked.Decrement(ref _untaken); part >= 0; part = Interlocked.Decrement(ref _untaken))
        {
            try
            {
                _work.Do(part);
            }
            catch (Exception e)
            {
                _failure = ExceptionDispatchInfo.Capture(e);
            }

            if (Interlocked.Decrement(ref _unfinished) == 0)
            {
                lock (_finished)
                {
                    Monitor.Pulse(_finished);
                }
            }
        }
    }
}
