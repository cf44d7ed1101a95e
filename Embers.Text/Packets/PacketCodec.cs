using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>The bytes of the six packets that a game server sends, and of a whole screen.</summary>
internal static class PacketCodec
{
    public const string MediaType = "application/octet-stream";

    /// <summary>Reads packets one by one, so that a caller with a limit can stop.</summary>
    public static IEnumerable<Packet> Read(ReadOnlyMemory<byte> bytes, Func<ReadOnlyMemory<byte>, Message>? decode = null)
    {
        for (var packet = new PacketReader(bytes); packet.MoveNext();)
        {
            yield return packet.Type switch
            {
                PacketType.OpenMessage => new OpenMessagePacket(packet.OptionalText("message id"), packet.Message(decode)),
                PacketType.UpdateMessage => new UpdateMessagePacket(packet.Text("message id"), packet.Message(decode)),
                PacketType.CloseMessage => new CloseMessagePacket(packet.Text("message id")),
                PacketType.CloseAllMessages => new CloseAllMessagesPacket(),
                PacketType.OpenQueue => new OpenQueuePacket(packet.Text("channel name"), ReadSteps(packet, decode)),
                PacketType.ClearQueue => new ClearQueuePacket(packet.OptionalText("channel name")),
                _ => throw packet.Malformed("is not one of the six that a game server sends, which are types 1 to 6."),
            };
        }
    }

    public static byte[] Write(params IEnumerable<Packet> packets)
    {
        using var writer = new PacketWriter();
        foreach (var packet in packets)
        {
            (packet switch
            {
                OpenMessagePacket open => writer.Begin(PacketType.OpenMessage).Text(open.Id).Message(open.Message),
                UpdateMessagePacket update => writer.Begin(PacketType.UpdateMessage).Text(update.Id).Message(update.Message),
                CloseMessagePacket close => writer.Begin(PacketType.CloseMessage).Text(close.Id),
                CloseAllMessagesPacket => writer.Begin(PacketType.CloseAllMessages),
                OpenQueuePacket queue => WriteSteps(writer.Begin(PacketType.OpenQueue).Text(queue.Channel), queue),
                ClearQueuePacket clear => writer.Begin(PacketType.ClearQueue).Text(clear.Channel),
                _ => throw new ArgumentException($"{packet.GetType().Name} is not a packet of the protocol.", nameof(packets)),
            }).End();
        }

        return writer.Written.ToArray();
    }

    /// <summary>A screen as a new viewer would get it.</summary>
    public static byte[] WriteScreen(Screen screen)
    {
        using var writer = new PacketWriter();
        ScreenChange.Between(null, screen).ForEach(change => change.WriteTo(writer));
        writer.Frame(screen.At);
        return writer.Written.ToArray();
    }

    public static Screen ReadScreen(string player, ReadOnlyMemory<byte> bytes)
    {
        var decoder = new ScreenDecoder(player);
        for (var packet = new PacketReader(bytes); packet.MoveNext();)
        {
            if (decoder.Apply(packet) is { } screen)
            {
                return screen;
            }
        }

        throw new EmbersException("The screen is cut off before its Frame packet.");
    }

    private static ImmutableArray<ImmutableArray<(string?, Message)>> ReadSteps(
        PacketReader packet, Func<ReadOnlyMemory<byte>, Message>? decode)
    {
        var ids = Repeat(packet.Count("number of steps", itemLength: sizeof(int)), () =>
            Repeat(packet.Count("number of ids in a step", itemLength: sizeof(ushort)), () => packet.OptionalText("message id")));
        return [.. ids.Select(step => step.Select(id => (id, packet.Message(decode))).ToImmutableArray())];
    }

    private static T[] Repeat<T>(int count, Func<T> read) => [.. Enumerable.Range(0, count).Select(_ => read())];

    private static PacketWriter WriteSteps(PacketWriter writer, OpenQueuePacket queue)
    {
        writer.Number(queue.Steps.Length);
        foreach (var step in queue.Steps)
        {
            writer.Number(step.Length);
            foreach (var (id, _) in step)
            {
                writer.Text(id);
            }
        }

        foreach (var (_, message) in queue.Steps.SelectMany(step => step))
        {
            writer.Message(message);
        }

        return writer;
    }
}
