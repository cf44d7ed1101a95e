namespace Embers.Text;

/// <summary>Writes the form that docs/message-format.md gives. It is stored for ever: keys may be added, never changed.</summary>
internal static class MessageEncoder
{
    /// <summary>How the bytes of a message that waits begin: the root compound, and then a byte named <c>waits</c>.</summary>
    public static ReadOnlySpan<byte> WaitingStart => "\n\0\0\u0001\0\u0005waits"u8;

    /// <summary>The start of a compound named <c>bar</c>. Bytes that do not hold it have no bar.</summary>
    public static ReadOnlySpan<byte> BarKey => "\n\0\u0003bar"u8;

    public static byte[] Encode(MessageContent message)
    {
        using var nbt = new NbtWriter();
        nbt.BeginCompound("");
        nbt.Flag("waits", message.Waits);
        WriteDuration(nbt, message);
        if (!ReferenceEquals(message.Settings, MessageSettings.Default))
        {
            foreach (var tag in TagNames.Settings)
            {
                tag.WriteFrom(message.Settings, nbt);
            }
        }

        nbt.BeginList("spans", NbtType.Compound, message.Spans.Length);
        foreach (var span in message.Spans)
        {
            SpanFormat.Write(nbt, span);
        }

        WriteSource(nbt, message);
        nbt.End();
        return nbt.ToArray();
    }

    /// <summary>The markup, arguments and duration alone. Whoever reads these bytes parses the markup with their own options.</summary>
    public static byte[] EncodeUnparsed(MessageContent message)
    {
        using var nbt = new NbtWriter();
        nbt.BeginCompound("");
        WriteDuration(nbt, message);
        WriteMarkup(nbt, message);
        nbt.End();
        return nbt.ToArray();
    }

    private static void WriteDuration(NbtWriter nbt, MessageContent message) =>
        nbt.Int("duration", message.Duration is { } duration ? duration.Ticks ?? -1 : null);

    private static void WriteMarkup(NbtWriter nbt, MessageContent message)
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
    }

    private static void WriteSource(NbtWriter nbt, MessageContent message)
    {
        WriteMarkup(nbt, message);
        nbt.Compounds("warnings", message.Warnings.AsSpan(), WriteWarning);
        nbt.Int("depth", message.Depth > 1 ? message.Depth : null);
        nbt.Flag("overflowed", message.Overflowed);
        nbt.Embed("context", message.Context);
    }

    private static void WriteWarning(NbtWriter nbt, MessageWarning warning)
    {
        nbt.Int("offset", warning.Offset, 0);
        nbt.Int("length", warning.Length, 0);
        nbt.Text("message", warning.Message);
    }
}
