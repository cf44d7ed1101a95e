using System.Globalization;

namespace Embers.Persistence;

/// <summary>What a message's sender said of it beside its content. It goes with the message until its ending.</summary>
/// <param name="Sending">Tells this message from every other with its id. It is 0 in formats 1 and 2.</param>
/// <param name="Label">The name under which it is counted and taken back.</param>
internal readonly record struct Origin(long Sending, string? Label = null)
{
    /// <summary>For a question that is asked once: a hash of its wording. Otherwise 0.</summary>
    public uint Question { get; init; }

    /// <summary>Whether it is the question of a checkpoint.</summary>
    public bool HasCheckpoint { get; init; }

    /// <summary>Whether its outcome outlives a prune.</summary>
    public bool IsKept => Question != 0 || HasCheckpoint;

    /// <summary>The sending as users have it, or null if it has none.</summary>
    public static string? NameOf(long sending) => sending == 0 ? null : sending.ToString("x16", CultureInfo.InvariantCulture);

    /// <summary>The sending with a name, or 0 if there is no such name.</summary>
    public static long SendingNamed(string? name) =>
        name?.Length == 16 && long.TryParse(name, NumberStyles.AllowHexSpecifier, null, out var sending) ? sending : 0;
}

/// <summary>Names a message of an audience: one sending of an id or, with 0, any.</summary>
internal readonly record struct MessageRef(string Id, long Sending = 0)
{
    public static implicit operator MessageRef(string id) => new(id);

    public bool Matches(string? id, Origin origin) => id == Id && (Sending == 0 || origin.Sending == Sending);
}
