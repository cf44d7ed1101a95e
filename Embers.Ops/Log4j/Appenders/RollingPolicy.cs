namespace Embers.Ops;

/// <summary>When a file rolls.</summary>
internal sealed record RollingPolicy
{
    /// <summary>It rolls before the next entry once it is larger than this.</summary>
    public long MaxSize { get; init; } = long.MaxValue;

    /// <summary>It rolls straight after the entry that brings it to this size, as in Log4j 1.</summary>
    public long FullSize { get; init; } = long.MaxValue;

    /// <summary>It rolls at a start if it is at least this large.</summary>
    public long StartSize { get; init; } = long.MaxValue;

    public RollingPeriod? Period { get; init; }

    /// <summary>Whether the size is asked before the time. Log4j stops at the first policy that says to roll.</summary>
    public bool AsksSizeFirst { get; init; }
}
