namespace Embers.Text;

/// <summary>Reads what <see cref="MessageEncoder"/> or another program wrote. Keys that it does not know are skipped.</summary>
internal sealed class MessageDecoder
{
    private readonly WarningList _warnings = new();

    private MessageClamp Clamp => new(_warnings);

    public static MessageContent Decode(ReadOnlyMemory<byte> bytes, MarkupOptions options) =>
        new MessageDecoder().Read(NbtValue.Root(bytes), options);

    /// <summary>The duration in bytes that <see cref="MessageEncoder"/> wrote, without decoding the rest.</summary>
    public static Duration? DurationIn(ReadOnlyMemory<byte> stored) =>
        new MessageDecoder().ReadDuration(NbtValue.Root(stored)["duration"]);

    private MessageContent Read(NbtValue root, MarkupOptions options)
    {
        var markup = root["markup"]?.Text;
        var args = root["args"]?.Entries().Select(entry => (entry.Name, entry.Text)).ToArray() ?? [];
        var content = root["spans"] is { } spans ? ReadParsed(root, spans, markup, args) : Parse(markup, args, options);
        return content with
        {
            Duration = ReadDuration(root["duration"]) ?? content.Duration,
            Settings = ReadSettings(root, content.Settings),
            Warnings = _warnings.ToImmutable(),
        };
    }

    private MessageContent Parse(string? markup, (string, string)[] args, MarkupOptions options)
    {
        if (markup is null)
        {
            throw new EmbersException("The NBT is not a message: it has neither 'markup' nor 'spans'.");
        }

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

        return new(Clamp.Spans(spans.Elements().Select(span => SpanFormat.Read(span, Clamp))), MessageSettings.Default)
        {
            Markup = markup,
            Arguments = new MarkupArguments(args, _warnings, readsTranslations: false).All,
            Context = args.Length > 0 ? root["context"]?.ToRoot() : null,
            Depth = root["depth"]?.Int ?? 1,
            Overflowed = root["overflowed"]?.Flag ?? false,
        };
    }

    private Duration? ReadDuration(NbtValue? value)
    {
        switch (value?.Int)
        {
            case null:
                return null;
            case < 0:
                return Duration.Forever;
            case 0:
                _warnings.Add("A duration of 0 ticks is out of range; 1 is used. For no end, write -1.");
                return Duration.FromTicks(1);
            case int ticks:
                return Duration.FromTicks(ticks);
        }
    }

    private MessageSettings ReadSettings(NbtValue root, MessageSettings settings)
    {
        foreach (var tag in TagNames.Settings)
        {
            settings = tag.ReadInto(settings, root, Clamp);
        }

        return Clamp.Settings(settings);
    }
}
