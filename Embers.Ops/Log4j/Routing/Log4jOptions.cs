using System.Collections.ObjectModel;

namespace Embers.Ops;

/// <summary>The surroundings of a Log4j file.</summary>
public sealed record Log4jOptions
{
    /// <summary>Where console appenders write.</summary>
    public TextWriter Out { get; init; } = Console.Out;

    /// <summary>Where those for standard error write.</summary>
    public TextWriter Error { get; init; } = Console.Error;

    /// <summary>If set, every file is written under this folder, even one whose path is absolute or climbs out.</summary>
    public string? RootFolder { get; init; }

    /// <summary>What Java would have as system properties, for <c>${sys:name}</c>.</summary>
    public IReadOnlyDictionary<string, string> Properties { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Gives <c>${env:NAME}</c>.</summary>
    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;

    /// <summary>Filters beyond Log4j's own.</summary>
    public LogFilterRegistry Filters { get; init; } = new();

    /// <summary>The time of entries that come from .NET loggers.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;
}
