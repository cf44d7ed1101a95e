namespace Embers.Benchmarks;

/// <summary>One measurement. Every class that derives from this is found and run, each in a process of its own.</summary>
internal abstract class Benchmark
{
    /// <summary>The word that picks it on the command line.</summary>
    public abstract string Name { get; }

    /// <summary>Whether <c>--quick</c> runs it. All of those together take under five minutes.</summary>
    public virtual bool IsQuick => true;

    public abstract Task RunAsync(Report report, bool quick);
}
