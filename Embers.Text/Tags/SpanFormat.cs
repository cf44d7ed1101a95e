namespace Embers.Text;

/// <summary>A span as an NBT compound. Each tag writes and reads its own keys.</summary>
internal static class SpanFormat
{
    public static void Write(NbtWriter nbt, MessageSpan span)
    {
        if (span.Inline is { } inline)
        {
            TagNames.Of(inline).WriteAny(nbt, inline);
        }
        else
        {
            nbt.Text("text", span.Text);
        }

        WriteStyle(nbt, span.Style);
        nbt.End();
    }

    /// <summary>A span of a kind that this release does not know comes out empty.</summary>
    public static MessageSpan Read(NbtValue span, MessageClamp clamp)
    {
        var style = ReadStyle(span, clamp);
        if (span["text"] is { } text)
        {
            return new(text.Text, style);
        }

        foreach (var tag in TagNames.Inlines)
        {
            if (span[tag.Name] is { } own)
            {
                return new(tag.Read(own, span), style);
            }
        }

        return new("");
    }

    private static void WriteStyle(NbtWriter nbt, SpanStyle style)
    {
        if (ReferenceEquals(style, SpanStyle.Plain))
        {
            return;
        }

        if (style.Flags is not StyleFlags.None and var flags)
        {
            nbt.Byte("style", (byte)flags);
        }

        nbt.Int("color", style.Color?.Argb);
        nbt.Text("font", style.Font);
        nbt.Strings("effects", style.Effects.AsSpan());
        foreach (var tag in TagNames.Styles)
        {
            tag.Write(nbt, style);
        }

        FadeTag.WriteKeys(nbt, style.Fade);
        BackgroundTag.WriteKeys(nbt, style.Background);
    }

    private static SpanStyle ReadStyle(NbtValue span, MessageClamp clamp)
    {
        var style = new SpanStyle
        {
            Flags = (StyleFlags)(span["style"]?.Int ?? 0),
            Color = span["color"]?.Color,
            Font = span["font"]?.Text,
            Effects = span["effects"]?.Texts ?? [],
            Fade = FadeTag.ReadKeys(span, default),
            Background = BackgroundTag.ReadKeys(span, clamp),
        };
        foreach (var tag in TagNames.Styles)
        {
            style = tag.Read(span, style);
        }

        return style;
    }
}
