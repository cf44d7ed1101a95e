namespace Embers.Text;

/// <summary>A stretch of a message in one style: text, or one <see cref="Embers.Text.Inline"/> thing.</summary>
public sealed record MessageSpan
{
    /// <summary>A span of text, which is never parsed. A line feed breaks the line.</summary>
    public MessageSpan(string text, SpanStyle? style = null)
    {
        Text = text;
        Style = style ?? SpanStyle.Plain;
    }

    /// <summary>A span that holds something other than text, such as an icon or a bar.</summary>
    public MessageSpan(Inline inline, SpanStyle? style = null)
        : this(inline.PlainText, style) => Inline = inline;

    /// <summary>Its plain text: U+FFFC for an icon, a bar or a timer, the key for a translation, and otherwise nothing.</summary>
    public string Text { get; }

    /// <summary>How it looks.</summary>
    public SpanStyle Style { get; }

    /// <summary>What it holds in place of text, if anything.</summary>
    public Inline? Inline { get; }
}
