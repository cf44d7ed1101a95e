using Embers.Text;

namespace Embers.Persistence;

/// <summary>A database, an export file or a server, with what replay needs beyond seeking.</summary>
internal interface IReplaySource : IEventSource, IDisposable
{
    IPackSource Packs { get; }

    Task<LogExtent> ExtentAsync(CancellationToken cancellationToken);

    /// <summary>
    /// Only the <see cref="Landmarks"/> numbered above <paramref name="after"/>, which spares decoding a long log.
    /// </summary>
    IAsyncEnumerable<StoredEvent> LandmarksAsync(EntityId entity, long after, CancellationToken cancellationToken);

    /// <summary>A span in which no message with an id ended in a log, if the source knows of one without reading the log.</summary>
    Task<TimeRange?> SpanWithNoEndingAsync(EntityId entity, string id, CancellationToken cancellationToken) =>
        Task.FromResult<TimeRange?>(null);
}

/// <summary>The span of time that a source knows.</summary>
/// <param name="From">Its first instant: where it was pruned or exported from, and otherwise 1970.</param>
internal sealed record LogExtent(DateTimeOffset From)
{
    public static LogExtent Whole { get; } = new(DateTimeOffset.UnixEpoch);

    /// <summary>An export's last instant. A log that may still grow has none.</summary>
    public DateTimeOffset? To { get; init; }

    /// <summary>Set if an export breaks off at <see cref="To"/>, so that it is whole only before that instant.</summary>
    public EmbersException? Damage { get; init; }

    /// <summary>The one player whom an export is of.</summary>
    public string? Player { get; init; }

    /// <summary>What <c>+0</c> meant in the log that an export came from.</summary>
    public DateTimeOffset? FirstMessage { get; init; }
}

/// <summary>The rare events that say which logs a player's screen was made of, and who was watching it.</summary>
internal static class Landmarks
{
    public const string Manifests = Schema.LandmarkManifests;

    public static bool Includes(EntityEvent happened) =>
        happened is AllClosed or ChannelOpened or GroupJoined or GroupLeft or SessionStarted or SessionEnded;
}
