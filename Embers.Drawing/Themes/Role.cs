using Embers.Text;

namespace Embers.Render;

/// <summary>The place and the look that a theme gives one kind of message. Lengths are logical pixels.</summary>
internal sealed record Role
{
    /// <summary>The look of a message with no role.</summary>
    public static Role None { get; } = new();

    /// <summary>
    /// Tags that apply as if they stood at the start of the message. Each theme adds its own after the others'.
    /// </summary>
    public string Style { get; init; } = "";

    /// <summary>The settings that <see cref="Style"/> gives.</summary>
    public MessageSettings Settings { get; init; } = MessageSettings.Default;

    /// <summary>The switches, effects and font that <see cref="Style"/> gives the text.</summary>
    public SpanStyle Text { get; init; } = SpanStyle.Plain;

    public string? Font { get; init; }

    public Rgba Color { get; init; } = Rgba.White;

    /// <summary>The colour of markers, of the focused choice's plate, and of a name plate.</summary>
    public Rgba Accent { get; init; } = Rgba.FromRgb(0xFFD060);

    /// <summary>
    /// The plate of a field, and of a choice that does not have the focus. If null, it suits the text's colour.
    /// </summary>
    public Rgba? Plate { get; init; }

    /// <summary>The text of the focused choice, on a solid plate. If null, the text keeps its colour on a tinted plate.</summary>
    public Rgba? FocusColor { get; init; }

    public float Radius { get; init; } = 2;

    public float BorderWidth { get; init; } = 0.6f;

    /// <summary>More room between two lines.</summary>
    public float Leading { get; init; }

    /// <summary>How far a choice's plate reaches above and below its text.</summary>
    public float ChoicePadding { get; init; } = 1;

    public float PortraitSize { get; init; } = 46;

    /// <summary>The share of the screen's height past which the message scrolls.</summary>
    public float MaxHeight { get; init; } = 1;

    /// <summary>Whether other messages make way for it even when it does not wait.</summary>
    public bool IsForeground { get; init; }
}
