namespace Embers.Text;

/// <summary>What applies to a message as a whole. Distances are in logical pixels.</summary>
public sealed record MessageSettings
{
    /// <summary>The settings of a message that gives none.</summary>
    public static MessageSettings Default { get; } = new();

    /// <summary>Where on the screen it sits.</summary>
    public Anchor Anchor { get; init; } = Anchor.TopCenter;

    /// <summary>How its lines sit against each other.</summary>
    public Align Align { get; init; }

    /// <summary>Its size, from 0.01 to 100.</summary>
    public float Scale { get; init; } = 1;

    /// <summary>The width at which lines break, or null for the screen's.</summary>
    public float? Wrap { get; init; }

    /// <summary>How far right of its anchor it sits.</summary>
    public float OffsetX { get; init; }

    /// <summary>How far below its anchor it sits.</summary>
    public float OffsetY { get; init; }

    /// <summary>The panel behind it, if any.</summary>
    public Background? Background { get; init; }

    /// <summary>How it fades in and out.</summary>
    public Fade Fade { get; init; }

    /// <summary>Whether its text casts a drop shadow.</summary>
    public bool Shadow { get; init; } = true;

    /// <summary>Rocks it about its centre.</summary>
    public Motion? Rock { get; init; }

    /// <summary>Swells and shrinks it.</summary>
    public Motion? Breathe { get; init; }

    /// <summary>Shakes it as one piece.</summary>
    public Motion? Vibrate { get; init; }
}

/// <summary>A place on the screen. The value modulo 3 is the column, and the value over 3 is the row.</summary>
public enum Anchor
{
    /// <summary>The top left corner.</summary>
    TopLeft,

    /// <summary>The middle of the top edge.</summary>
    TopCenter,

    /// <summary>The top right corner.</summary>
    TopRight,

    /// <summary>The middle of the left edge.</summary>
    MiddleLeft,

    /// <summary>The centre.</summary>
    Middle,

    /// <summary>The middle of the right edge.</summary>
    MiddleRight,

    /// <summary>The bottom left corner.</summary>
    BottomLeft,

    /// <summary>The middle of the bottom edge.</summary>
    BottomCenter,

    /// <summary>The bottom right corner.</summary>
    BottomRight,
}

/// <summary>How the lines of a message sit against each other.</summary>
public enum Align
{
    /// <summary>Their left edges meet.</summary>
    Left,

    /// <summary>Their centres meet.</summary>
    Center,

    /// <summary>Their right edges meet.</summary>
    Right,
}

/// <summary>A motion of the whole message.</summary>
/// <param name="Amount">How far it moves; 1 is the usual.</param>
/// <param name="Speed">How fast it moves; 1 is the usual.</param>
public readonly record struct Motion(float Amount, float Speed);
