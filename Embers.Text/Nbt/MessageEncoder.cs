namespace Embers.Text;

/// <summary>Writes the form that docs/message-format.md gives. It is stored for ever: keys may be added, never changed.</summary>
internal static class MessageEncoder
{
    public static byte[] Encode(MessageContent message)
    {
        using var nbt = new NbtWriter();
        nbt.BeginCompound("");
        nbt.Int("duration", message.Duration is { } duration ? duration.Ticks ?? -1 : null);
        WriteSettings(nbt, message.Settings);
        nbt.BeginList("spans", NbtType.Compound, message.Spans.Length);
        foreach (var span in message.Spans)
        {
            WriteContent(nbt, span);
            WriteStyle(nbt, span.Style);
            nbt.End();
        }

        WriteSource(nbt, message);
        nbt.End();
        return nbt.ToArray();
    }

    private static void WriteSettings(NbtWriter nbt, MessageSettings settings)
    {
        nbt.Text("anchor", settings.Anchor == Anchor.TopCenter ? null : SettingNames.Anchors[(int)settings.Anchor]);
        nbt.Text("align", settings.Align == Align.Left ? null : SettingNames.Aligns[(int)settings.Align]);
        nbt.Float("scale", settings.Scale, 1);
        nbt.Float("wrap", settings.Wrap);
        nbt.Float("x", settings.OffsetX, 0);
        nbt.Float("y", settings.OffsetY, 0);
        WriteFadeAndBackground(nbt, settings.Fade, settings.Background);
        if (!settings.Shadow)
        {
            nbt.Byte("shadow", 0);
        }

        WriteMotion(nbt, "rock", settings.Rock);
        WriteMotion(nbt, "breathe", settings.Breathe);
        WriteMotion(nbt, "vibrate", settings.Vibrate);
    }

    private static void WriteMotion(NbtWriter nbt, string name, Motion? motion)
    {
        if (motion is var (amount, speed))
        {
            nbt.BeginCompound(name);
            nbt.Float("a", amount, 1);
            nbt.Float("f", speed, 1);
            nbt.End();
        }
    }

    private static void WriteFadeAndBackground(NbtWriter nbt, Fade fade, Background? background)
    {
        nbt.Int("fadeIn", fade.InTicks, 0);
        nbt.Int("fadeOut", fade.OutTicks, 0);
        if (background is not null)
        {
            nbt.BeginCompound("background");
            nbt.Int("from", background.From.Argb);
            nbt.Int("to", background.To.Argb, background.From.Argb);
            nbt.Int("borderStart", background.BorderStart.Argb, 0);
            nbt.Int("borderEnd", background.BorderEnd.Argb, background.BorderStart.Argb);
            nbt.Text("texture", background.Texture);
            nbt.Text("fit", background.Fit == TextureFit.Stretch ? null : SettingNames.Fits[(int)background.Fit]);
            nbt.Float("padding", background.Padding);
            nbt.End();
        }
    }

    private static void WriteContent(NbtWriter nbt, MessageSpan span)
    {
        switch (span.Inline)
        {
            case InlineItem item:
                nbt.Text("item", item.Id);
                nbt.Int("count", item.Count, 1);
                nbt.Float("x", item.OffsetX, 0);
                nbt.Float("y", item.OffsetY, 0);
                nbt.Text("nbt", item.Nbt);
                break;
            case InlineEntity entity:
                nbt.Text("entity", entity.Id);
                nbt.Float("scale", entity.Scale, 1);
                nbt.Float("x", entity.OffsetX, 0);
                nbt.Float("y", entity.OffsetY, 0);
                nbt.Float("yaw", entity.Yaw, 45);
                nbt.Float("pitch", entity.Pitch, 0);
                nbt.Float("spin", entity.Spin, 0);
                nbt.Text("animation", entity.Animation);
                nbt.Int("lighting", entity.Lighting, 15);
                nbt.Text("nbt", entity.Nbt);
                break;
            case InlineTranslation translation:
                nbt.Text("lang", translation.Key);
                nbt.BeginList("args", NbtType.Compound, translation.Arguments.Length);
                foreach (var argument in translation.Arguments)
                {
                    nbt.Text("text", argument);
                    nbt.End();
                }

                break;
            case InlineWait wait:
                nbt.Int("wait", wait.Milliseconds);
                break;
            case InlineEvent raised:
                nbt.Text("event", raised.Id);
                break;
            default:
                nbt.Text("text", span.Text);
                break;
        }
    }

    private static void WriteStyle(NbtWriter nbt, SpanStyle style)
    {
        if (style.Flags is not StyleFlags.None and var flags)
        {
            nbt.Byte("style", (byte)flags);
        }

        nbt.Int("color", style.Color?.Argb);
        nbt.Text("font", style.Font);
        if (!style.Effects.IsEmpty)
        {
            nbt.BeginList("effects", NbtType.String, style.Effects.Length);
            foreach (var effect in style.Effects)
            {
                nbt.String(effect);
            }
        }

        WriteInteraction(nbt, "click", style.Click);
        WriteInteraction(nbt, "hover", style.Hover);
        WriteFadeAndBackground(nbt, style.Fade, style.Background);
    }

    private static void WriteInteraction(NbtWriter nbt, string name, Interaction? interaction)
    {
        if (interaction is not null)
        {
            nbt.BeginCompound(name);
            nbt.Text("action", interaction.Action);
            nbt.Text("value", interaction.Value);
            nbt.End();
        }
    }

    private static void WriteSource(NbtWriter nbt, MessageContent message)
    {
        nbt.Text("markup", message.Markup);
        if (!message.Arguments.IsEmpty)
        {
            nbt.BeginCompound("args");
            foreach (var (name, value) in message.Arguments)
            {
                nbt.Text(name, value);
            }

            nbt.End();
        }

        if (!message.Warnings.IsEmpty)
        {
            nbt.BeginList("warnings", NbtType.Compound, message.Warnings.Length);
            foreach (var warning in message.Warnings)
            {
                nbt.Int("offset", warning.Offset, 0);
                nbt.Int("length", warning.Length, 0);
                nbt.Text("message", warning.Message);
                nbt.End();
            }
        }

        nbt.Int("depth", message.Depth > 1 ? message.Depth : null);
        if (message.Overflowed)
        {
            nbt.Byte("overflowed", 1);
        }
    }
}
