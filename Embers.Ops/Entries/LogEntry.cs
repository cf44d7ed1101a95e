using System.Collections.ObjectModel;

namespace Embers.Ops;

/// <summary>Log4j's levels, with its priorities: the lower the number, the graver.</summary>
public enum Severity
{
    /// <summary>As a threshold: nothing passes.</summary>
    Off = 0,

    /// <summary>The program cannot go on.</summary>
    Fatal = 100,

    /// <summary>Something failed.</summary>
    Error = 200,

    /// <summary>Something may be wrong.</summary>
    Warn = 300,

    /// <summary>The ordinary course of things.</summary>
    Info = 400,

    /// <summary>Detail for finding a fault.</summary>
    Debug = 500,

    /// <summary>Finer detail still.</summary>
    Trace = 600,

    /// <summary>As a threshold: everything passes.</summary>
    All = int.MaxValue,
}

/// <summary>One thing that was logged.</summary>
/// <param name="Level">How grave it is.</param>
/// <param name="Logger">Who logged it, with dots between the parts of the name.</param>
/// <param name="Message">What it says. It is never interpolated.</param>
public sealed record LogEntry(Severity Level, string Logger, string Message)
{
    /// <summary>When it was logged.</summary>
    public DateTimeOffset Time { get; init; }

    /// <summary>The thread's name.</summary>
    public string Thread { get; init; } = "main";

    /// <summary>Its marker. For an entry of a .NET logger, this is the name of its event id.</summary>
    public string? Marker { get; init; }

    /// <summary>Its stack trace, on as many lines as that takes.</summary>
    public string? Exception { get; init; }

    /// <summary>What <c>%X{key}</c> gives. For an entry of a .NET logger, these are the values of its scopes.</summary>
    public IReadOnlyDictionary<string, string> Context { get; init; } = ReadOnlyDictionary<string, string>.Empty;
}
