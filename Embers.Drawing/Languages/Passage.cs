using Embers.Text;

namespace Embers.Render;

/// <summary>Spans that are being put together in one language, and where the arguments lie in their text.</summary>
internal sealed class Passage
{
    public List<MessageSpan> Spans { get; } = [];

    /// <summary>In order, and none inside another.</summary>
    public List<(int Start, int End)> Arguments { get; } = [];

    /// <summary>The length of the spans that are text.</summary>
    public int Length { get; private set; }

    public string Text => Spans is [var only] ? only.Text : string.Concat(Spans.Select(span => span.Text));

    public static Passage Of(string text)
    {
        var passage = new Passage();
        if (text.Length > 0)
        {
            passage.Add(new MessageSpan(text));
        }

        return passage;
    }

    public void Add(MessageSpan span)
    {
        Spans.Add(span);
        Length += span.Inline is null ? span.Text.Length : 0;
    }

    /// <summary>Adds another passage, whose styles apply inside this one.</summary>
    public void Add(Passage inner, SpanStyle style)
    {
        Arguments.AddRange(inner.Arguments.Select(place => (place.Start + Length, place.End + Length)));
        foreach (var span in inner.Spans)
        {
            var both = Inside(style, span.Style);
            Add(span.Inline is null ? new MessageSpan(span.Text, both) : new MessageSpan(span.Inline, both));
        }
    }

    /// <summary>Adds an argument. Layout cannot isolate one inside another, so the innermost are marked.</summary>
    public void AddArgument(Passage argument, SpanStyle style)
    {
        if (argument is { Arguments.Count: 0, Length: > 0 })
        {
            Arguments.Add((Length, Length + argument.Length));
        }

        Add(argument, style);
    }

    // As if the inner tags had been opened after the outer ones. A choice comes only from the outer style.
    private static SpanStyle Inside(SpanStyle outer, SpanStyle inner)
    {
        if (inner == SpanStyle.Plain)
        {
            return outer;
        }

        var kept = outer.Effects.RemoveAll(effect =>
            inner.Effects.Contains(effect) || (inner.Color is not null && EffectString.NameOf(effect) is "color"));
        return outer with
        {
            Flags = outer.Flags | inner.Flags,
            Color = inner.Color ?? outer.Color,
            Font = inner.Font ?? outer.Font,
            Effects = [.. kept.Concat(inner.Effects).Take(MessageLimits.MaxList)],
            Click = inner.Click ?? outer.Click,
            Hover = inner.Hover ?? outer.Hover,
            Size = inner.Size == 1 ? outer.Size : inner.Size,
        };
    }
}
