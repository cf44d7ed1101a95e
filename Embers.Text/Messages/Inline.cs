using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>Something other than text that takes its turn in a message.</summary>
public abstract record Inline
{
    private protected const string ObjectReplacement = "\uFFFC";

    private protected Inline()
    {
    }

    internal abstract string PlainText { get; }
}

/// <summary>An item's icon.</summary>
/// <param name="Id">Such as <c>minecraft:apple</c>.</param>
public sealed record InlineItem(string Id) : Inline
{
    /// <summary>The size of the stack, shown on the icon when it is over 1.</summary>
    public int Count { get; init; } = 1;

    /// <summary>Logical pixels to the right of its place.</summary>
    public float OffsetX { get; init; }

    /// <summary>Logical pixels below its place.</summary>
    public float OffsetY { get; init; }

    /// <summary>The item's data as written, for the host game.</summary>
    public string? Nbt { get; init; }

    internal override string PlainText => ObjectReplacement;
}

/// <summary>An entity, drawn as its icon unless the host game draws it.</summary>
/// <param name="Id">Such as <c>minecraft:pig</c>.</param>
public sealed record InlineEntity(string Id) : Inline
{
    /// <summary>Its size against the line.</summary>
    public float Scale { get; init; } = 1;

    /// <summary>Logical pixels to the right of its place.</summary>
    public float OffsetX { get; init; }

    /// <summary>Logical pixels below its place.</summary>
    public float OffsetY { get; init; }

    /// <summary>Degrees about the vertical axis.</summary>
    public float Yaw { get; init; } = 45;

    /// <summary>Degrees about the horizontal axis.</summary>
    public float Pitch { get; init; }

    /// <summary>Degrees that it turns each tick.</summary>
    public float Spin { get; init; }

    /// <summary>The name of an animation that the host game knows.</summary>
    public string? Animation { get; init; }

    /// <summary>The light level, from 0 to 15.</summary>
    public int Lighting { get; init; } = 15;

    /// <summary>The entity's data as written, for the host game.</summary>
    public string? Nbt { get; init; }

    internal override string PlainText => ObjectReplacement;
}

/// <summary>Text that each viewer looks up in its own language.</summary>
/// <param name="Key">The key, which shows if the language lacks it.</param>
/// <param name="Arguments">What fills <c>%s</c> and <c>%1$s</c>.</param>
public sealed record InlineTranslation(string Key, params ImmutableArray<string> Arguments) : Inline
{
    internal override string PlainText => Key;

    /// <summary>Translations are equal when their keys and arguments are.</summary>
    public bool Equals(InlineTranslation? other) =>
        other is not null && Key == other.Key && Arguments.AsSpan().SequenceEqual(other.Arguments.AsSpan());

    /// <inheritdoc/>
    public override int GetHashCode() => Key.GetHashCode(StringComparison.Ordinal);
}

/// <summary>Holds a typewriter.</summary>
/// <param name="Milliseconds">For how long.</param>
public sealed record InlineWait(int Milliseconds) : Inline
{
    internal override string PlainText => "";
}

/// <summary>Raises a callback in the viewer when the reveal reaches it.</summary>
/// <param name="Id">What the callback is given.</param>
public sealed record InlineEvent(string Id) : Inline
{
    internal override string PlainText => "";
}
