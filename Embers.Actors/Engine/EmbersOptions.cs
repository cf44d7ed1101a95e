using Microsoft.Extensions.Logging;

namespace Embers.Actors;

/// <summary>Where the engine keeps its log, and how it runs. The defaults need no set-up and open no port.</summary>
public sealed class EmbersOptions
{
    /// <summary>The folder of the SQLite log. It is made if it is missing.</summary>
    public string DataDirectory { get; set; } = "embers-data";

    /// <summary>A connection string that puts the log in PostgreSQL instead.</summary>
    public string? Postgres { get; set; }

    /// <summary>Makes the engine one node of a cluster, which needs <see cref="Postgres"/>.</summary>
    public ClusterOptions? Cluster { get; set; }

    /// <summary>HOCON that overrides the default settings key by key, such as <c>embers.limits.channels = 128</c>.</summary>
    public string? Settings { get; set; }

    /// <summary>The clock. A test can pass a fake one, and step through a cutscene without waiting.</summary>
    public TimeProvider TimeProvider { get; set; } = TimeProvider.System;

    /// <inheritdoc cref="Persistence.Database.Timers"/>
    internal TimeProvider Timers { get; init; } = TimeProvider.System;

    /// <summary>Where the engine's own actor system logs. With none it is silent.</summary>
    public ILoggerFactory? LoggerFactory { get; set; }

    /// <summary>Stops a hosted engine's wait to join its cluster.</summary>
    internal CancellationToken StartCancellation { get; set; }
}
