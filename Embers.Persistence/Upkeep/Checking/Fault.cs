namespace Embers.Persistence;

/// <summary>Something that is wrong with one log or, with no <paramref name="Log"/>, with the database's file.</summary>
/// <param name="Kind">What kind of thing, which says how it is mended.</param>
/// <param name="Log">The log's id.</param>
/// <param name="Sequence">The event or snapshot that it is about, or the first that is missing.</param>
/// <param name="Detail">A sentence for the operator.</param>
internal sealed record Fault(FaultKind Kind, string? Log, long Sequence, string Detail);

internal enum FaultKind
{
    /// <summary>Events are missing.</summary>
    Gap,

    /// <summary>An event cannot be read, or does not fit the events before it.</summary>
    BadEvent,

    /// <summary>A snapshot cannot be read, or is not what the events fold to.</summary>
    BadSnapshot,

    /// <summary>The log's last events are in the future.</summary>
    Future,

    /// <summary>Rows are filed under an id that names no player, group or channel.</summary>
    BadId,

    /// <summary>SQLite's index by log does not match the journal.</summary>
    BadIndex,

    /// <summary>A reader of the feed would miss events.</summary>
    BeyondFeed,

    /// <summary>SQLite finds its file damaged.</summary>
    BadFile,

    /// <summary>A file of the stored packs is missing or damaged.</summary>
    BadPack,
}
