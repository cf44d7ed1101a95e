using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>How a span looks, and what the host game may do with it.</summary>
public sealed record SpanStyle
{
    /// <summary>White text in the default font, with no effects.</summary>
    public static SpanStyle Plain { get; } = new();

    /// <summary>Whether it is bold.</summary>
    public bool Bold { get; init; }

    /// <summary>Whether it is italic.</summary>
    public bool Italic { get; init; }

    /// <summary>Whether it is underlined.</summary>
    public bool Underline { get; init; }

    /// <summary>Whether it is struck through.</summary>
    public bool Strikethrough { get; init; }

    /// <summary>Whether it shows as ever-changing random glyphs.</summary>
    public bool Obfuscated { get; init; }

    /// <summary>The font's id, or null for the default font.</summary>
    public string? Font { get; init; }

    /// <summary>Its colour before any effect, or null for white.</summary>
    public Rgba? Color { get; init; }

    /// <summary>Effect strings such as <c>wave a=2</c>, outermost first. Neighbours that share one share its run.</summary>
    public ImmutableArray<string> Effects { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>What a click on it means to the host game.</summary>
    public Interaction? Click { get; init; }

    /// <summary>What pointing at it means to the host game.</summary>
    public Interaction? Hover { get; init; }

    /// <summary>A fade of its own, on top of the message's.</summary>
    public Fade Fade { get; init; }

    /// <summary>A panel of its own.</summary>
    public Background? Background { get; init; }

    /// <summary>Its size against the rest of the message, from 0.1 to 10.</summary>
    public float Size { get; init; } = 1;

    /// <summary>The answer that it is part of, if any.</summary>
    public ChoiceStyle? Choice { get; init; }

    /// <summary>The five switches as bits, in their stored order.</summary>
    internal StyleFlags Flags
    {
        get => (Bold ? StyleFlags.Bold : 0) | (Italic ? StyleFlags.Italic : 0) | (Underline ? StyleFlags.Underline : 0)
            | (Strikethrough ? StyleFlags.Strikethrough : 0) | (Obfuscated ? StyleFlags.Obfuscated : 0);
        init
        {
            Bold = (value & StyleFlags.Bold) != 0;
            Italic = (value & StyleFlags.Italic) != 0;
            Underline = (value & StyleFlags.Underline) != 0;
            Strikethrough = (value & StyleFlags.Strikethrough) != 0;
            Obfuscated = (value & StyleFlags.Obfuscated) != 0;
        }
    }

    /// <summary>Styles are equal when all their members are.</summary>
    public bool Equals(SpanStyle? other) => ReferenceEquals(this, other) || (other is not null
        && Flags == other.Flags && Color == other.Color && Font == other.Font && Click == other.Click && Hover == other.Hover
        && Fade == other.Fade && Background == other.Background && Size == other.Size && Choice == other.Choice
        && Effects.AsSpan().SequenceEqual(other.Effects.AsSpan()));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Flags, Color, Font, Effects.Length);
}

/// <summary>Data for the host game. Embers itself opens and runs nothing.</summary>
/// <param name="Action">What to do, such as <c>open_url</c> or <c>show_text</c>.</param>
/// <param name="Value">What to do it with.</param>
public sealed record Interaction(string Action, string Value);

/// <summary>Makes spans an answer that the player may give. Neighbours with the same one are one choice.</summary>
/// <param name="Id">What the game is told when it is picked.</param>
public sealed record ChoiceStyle(string Id)
{
    /// <summary>Whether it has the focus at first, and is picked if the message runs out.</summary>
    public bool IsDefault { get; init; }

    /// <summary>Whether it shows and cannot be picked.</summary>
    public bool IsDisabled { get; init; }
}

[Flags]
internal enum StyleFlags : byte
{
    None = 0,
    Bold = 1,
    Italic = 2,
    Underline = 4,
    Strikethrough = 8,
    Obfuscated = 16,
}
