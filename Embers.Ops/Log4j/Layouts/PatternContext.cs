using System.Runtime.CompilerServices;

namespace Embers.Ops;

/// <summary>The three pattern languages of Log4j.</summary>
internal enum Dialect
{
    /// <summary>Log4j 2's.</summary>
    Version2,

    /// <summary>Log4j 1's <c>PatternLayout</c>: names of one letter, with at most one option.</summary>
    Version1,

    /// <summary>Log4j 1's <c>EnhancedPatternLayout</c>.</summary>
    Enhanced,
}

/// <summary>What a pattern is read with.</summary>
internal sealed record PatternContext(Dialect Dialect, Place Place, Action<FileProblem> Report)
{
    /// <summary>Whether the file has switched colours off, so that leaving them out is no difference.</summary>
    public bool HasNoColors { get; init; }

    /// <summary>The last number that <c>%sn</c> printed. As in Log4j, all the patterns of a file share it.</summary>
    public StrongBox<long> Sequence { get; init; } = new();

    public void Warn(string message) => Report(Place.Warning(message));
}
