using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>Reads what <see cref="MessageEncoder"/> or another program wrote. Keys that it does not know are skipped.</summary>
internal sealed class MessageDecoder
{
    private readonly WarningList _warnings = new();

    public static MessageContent Decode(ReadOnlyMemory<byte> bytes, MarkupOptions options) =>
        new MessageDecoder().Read(NbtValue.Root(bytes), options);

    private static Fade ReadFade(NbtValue owner, Fade otherwise) =>
        new(owner["fadeIn"]?.Int ?? otherwise.InTicks, owner["fadeOut"]?.Int ?? otherwise.OutTicks);

    private static Motion? ReadMotion(NbtValue? value) =>
        value is { } motion ? new Motion(motion["a"]?.Float ?? 1, motion["f"]?.Float ?? 1) : null;

    private static Interaction? ReadInteraction(NbtValue? value) =>
        value is { } given ? new Interaction(given["action"]?.Text ?? "", given["value"]?.Text ?? "") : null;

    // A sender in a language without signed integers may write a colour as a long.
    private static Rgba? ReadColor(NbtValue? value) =>
        value is { } argb ? Rgba.FromArgb(unchecked((int)(long)argb.Number)) : null;

    private static ImmutableArray<string> ReadList(NbtValue? list) => list is { } given
        ? [.. given.Elements().Select(each => each.Type == NbtType.Compound ? each["text"]?.Text ?? "" : each.Text)]
        : [];

    private static Inline? ReadInline(NbtValue span) =>
        span["item"] is { } item ? new InlineItem(item.Text)
        {
            Count = span["count"]?.Int ?? 1,
            OffsetX = span["x"]?.Float ?? 0,
            OffsetY = span["y"]?.Float ?? 0,
            Nbt = span["nbt"]?.Text,
        }
        : span["entity"] is { } entity ? new InlineEntity(entity.Text)
        {
            Scale = span["scale"]?.Float ?? 1,
            OffsetX = span["x"]?.Float ?? 0,
            OffsetY = span["y"]?.Float ?? 0,
            Yaw = span["yaw"]?.Float ?? 45,
            Pitch = span["pitch"]?.Float ?? 0,
            Spin = span["spin"]?.Float ?? 0,
            Animation = span["animation"]?.Text,
            Lighting = span["lighting"]?.Int ?? 15,
            Nbt = span["nbt"]?.Text,
        }
        : span["lang"] is { } key ? new InlineTranslation(key.Text, ReadList(span["args"]))
        : span["wait"] is { } wait ? new InlineWait(wait.Int)
        : span["event"] is { } id ? new InlineEvent(id.Text)
        : null;

    private MessageContent Read(NbtValue root, MarkupOptions options)
    {
        var markup = root["markup"]?.Text;
        var args = root["args"]?.Entries().Select(entry => (entry.Name, entry.Text)).ToArray() ?? [];
        var content = root["spans"] is { } spans ? ReadParsed(root, spans, markup, args)
            : markup is not null ? Parse(markup, args, options)
            : throw new EmbersException("The NBT is not a message: it has neither 'markup' nor 'spans'.");

        return content with
        {
            Duration = ReadDuration(root["duration"]) ?? content.Duration,
            Settings = new MessageClamp(_warnings).Settings(ReadSettings(root, content.Settings)),
            Warnings = _warnings.ToImmutable(),
        };
    }

    private MessageContent Parse(string markup, (string, string)[] args, MarkupOptions options)
    {
        var content = MarkupParser.Parse(markup, null, options, args);
        foreach (var (offset, length, message) in content.Warnings)
        {
            _warnings.Add(offset, length, message);
        }

        return content;
    }

    private MessageContent ReadParsed(NbtValue root, NbtValue spans, string? markup, (string, string)[] args)
    {
        foreach (var warning in root["warnings"]?.Elements().Take(WarningList.Capacity + 1) ?? [])
        {
            var offset = Math.Clamp(warning["offset"]?.Int ?? 0, 0, markup?.Length ?? 0);
            var length = Math.Clamp(warning["length"]?.Int ?? 0, 0, markup?.Length - offset ?? 0);
            _warnings.Add(offset, length, warning["message"]?.Text ?? "");
        }

        return new MessageContent(new MessageClamp(_warnings).Spans(spans.Elements().Select(ReadSpan)), MessageSettings.Default)
        {
            Markup = markup,
            Arguments = new MarkupArguments(args, _warnings).All,
            Depth = root["depth"]?.Int ?? 1,
            Overflowed = root["overflowed"]?.Int is not (null or 0),
        };
    }

    private Duration? ReadDuration(NbtValue? value)
    {
        if (value?.Int == 0)
        {
            _warnings.Add("A duration of 0 ticks is out of range; 1 is used. For no end, write -1.");
        }

        return value?.Int is not { } ticks ? null : ticks < 0 ? Duration.Forever : Duration.FromTicks(Math.Max(1, ticks));
    }

    private MessageSettings ReadSettings(NbtValue root, MessageSettings parsed) => new()
    {
        Anchor = (Anchor?)ReadWord(root["anchor"], SettingNames.Anchors) ?? parsed.Anchor,
        Align = (Align?)ReadWord(root["align"], SettingNames.Aligns) ?? parsed.Align,
        Scale = root["scale"]?.Float ?? parsed.Scale,
        Wrap = root["wrap"]?.Float ?? parsed.Wrap,
        OffsetX = root["x"]?.Float ?? parsed.OffsetX,
        OffsetY = root["y"]?.Float ?? parsed.OffsetY,
        Fade = ReadFade(root, parsed.Fade),
        Background = ReadBackground(root["background"]) ?? parsed.Background,
        Shadow = root["shadow"] is { } shadow ? shadow.Int != 0 : parsed.Shadow,
        Rock = ReadMotion(root["rock"]) ?? parsed.Rock,
        Breathe = ReadMotion(root["breathe"]) ?? parsed.Breathe,
        Vibrate = ReadMotion(root["vibrate"]) ?? parsed.Vibrate,
    };

    private MessageSpan ReadSpan(NbtValue span)
    {
        var style = new SpanStyle
        {
            Flags = (StyleFlags)(span["style"]?.Int ?? 0),
            Color = ReadColor(span["color"]),
            Font = span["font"]?.Text,
            Effects = ReadList(span["effects"]),
            Click = ReadInteraction(span["click"]),
            Hover = ReadInteraction(span["hover"]),
            Fade = ReadFade(span, default),
            Background = ReadBackground(span["background"]),
        };
        return span["text"] is { } text ? new(text.Text, style) : ReadInline(span) is { } inline ? new(inline, style) : new("");
    }

    private Background? ReadBackground(NbtValue? value)
    {
        if (value is not { } panel)
        {
            return null;
        }

        var from = ReadColor(panel["from"]) ?? new Background().From;
        var border = ReadColor(panel["borderStart"]) ?? default;
        return new Background
        {
            From = from,
            To = ReadColor(panel["to"]) ?? from,
            BorderStart = border,
            BorderEnd = ReadColor(panel["borderEnd"]) ?? border,
            Texture = panel["texture"]?.Text,
            Fit = (TextureFit?)ReadWord(panel["fit"], SettingNames.Fits) ?? TextureFit.Stretch,
            Padding = panel["padding"]?.Float,
        };
    }

    private int? ReadWord(NbtValue? value, string[] words)
    {
        if (value is not { } word)
        {
            return null;
        }

        if (SettingNames.IndexOf(words, word.Text) is >= 0 and var index)
        {
            return index;
        }

        _warnings.Add($"The {word.Name} {WarningList.Quote(word.Text)} is not one of {string.Join(", ", words)}.");
        return null;
    }
}
