namespace Embers.Text;

// Each member is declared in this folder beside its tag, its limits and its NBT.

/// <summary>What applies to a message as a whole. Distances are in logical pixels.</summary>
public sealed partial record MessageSettings
{
    /// <summary>The settings of a message that gives none.</summary>
    public static MessageSettings Default { get; } = new();
}
