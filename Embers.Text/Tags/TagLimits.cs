using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>Brings settings and spans within the limits, each part by the tag that declares it.</summary>
internal static class TagLimits
{
    public static MessageSettings Settings(this MessageClamp clamp, MessageSettings settings)
    {
        foreach (var tag in TagNames.Settings)
        {
            settings = tag.ClampIn(settings, clamp);
        }

        return settings;
    }

    /// <summary>Leaves out spans that hold nothing.</summary>
    public static ImmutableArray<MessageSpan> Spans(this MessageClamp clamp, IEnumerable<MessageSpan> spans)
    {
        var clamped = ImmutableArray.CreateBuilder<MessageSpan>();
        foreach (var span in spans)
        {
            if (span.Inline is { } inline)
            {
                var limited = inline is Placeholder ? inline : TagNames.Of(inline).ClampAny(inline, clamp);
                clamped.Add(new(limited, Style(span.Style, clamp)));
            }
            else if (clamp.SpanText(span.Text) is { Length: > 0 } text)
            {
                clamped.Add(new(text, Style(span.Style, clamp)));
            }
        }

        return clamped.DrainToImmutable();
    }

    private static SpanStyle Style(SpanStyle style, MessageClamp clamp)
    {
        if (style == SpanStyle.Plain)
        {
            return SpanStyle.Plain;
        }

        style = style with
        {
            Font = clamp.Id(style.Font),
            Effects = clamp.List("effects", style.Effects, MessageLimits.MaxEffectString),
            Fade = FadeTag.Limit(style.Fade, clamp),
            Background = BackgroundTag.Limit(style.Background, clamp),
        };
        foreach (var tag in TagNames.Styles)
        {
            style = tag.Clamp(style, clamp);
        }

        return style;
    }
}
