namespace Embers.Text;

/// <summary>The packets that a viewer takes beyond the first set.</summary>
internal sealed record UnderstandsInput(ProtocolFeatures Features) : ViewerInput;

/// <summary>The bytes of a viewer's input.</summary>
internal static class InputCodec
{
    /// <summary>More bytes than any input with valid ids takes.</summary>
    public const int MaxLength = 4096;

    /// <summary>The reader's current packet, or null if it is of another type.</summary>
    public static ViewerInput? Read(PacketReader packet) => packet.Type switch
    {
        PacketType.Answer => ReadAnswer(packet),
        PacketType.CompleteReveal => ReadTarget(packet, new RevealInput("", 0)),
        PacketType.Ready => new ReadyInput(packet.Number("readiness") != 0),
        PacketType.Understands => new UnderstandsInput((ProtocolFeatures)packet.Number("features")),
        PacketType.Details => DetailsCodec.Read(packet),
        _ => null,
    };

    public static void WriteTo(this ViewerInput input, PacketWriter writer)
    {
        _ = input switch
        {
            AnswerInput answer => WriteAnswer(writer.Begin(PacketType.Answer), answer),
            RevealInput reveal => WriteTarget(writer.Begin(PacketType.CompleteReveal), reveal),
            ViewerDetails details => DetailsCodec.Write(writer.Begin(PacketType.Details), details),
            ReadyInput ready => writer.Begin(PacketType.Ready).Number(ready.IsReady ? 1 : 0),
            UnderstandsInput understands => writer.Begin(PacketType.Understands).Number((int)understands.Features),
            _ => throw new ArgumentException($"{input.GetType().Name} is not input of the protocol.", nameof(input)),
        };
        writer.End();
    }

    private static AnswerInput ReadAnswer(PacketReader packet)
    {
        var answer = (AnswerInput)ReadTarget(packet, new AnswerInput("", 0));
        return answer with { Choice = packet.OptionalText("choice"), Text = packet.HasMore ? packet.OptionalText("text") : null };
    }

    private static PacketWriter WriteAnswer(PacketWriter writer, AnswerInput answer)
    {
        WriteTarget(writer, answer).Text(answer.Choice);
        return answer.Text is null ? writer : writer.Text(answer.Text);
    }

    private static MessageInput ReadTarget(PacketReader packet, MessageInput blank) => blank with
    {
        Id = packet.Text("message id"),
        Group = packet.OptionalText("group"),
        Channel = packet.OptionalText("channel"),
        Opening = packet.Long("opening"),
    };

    private static PacketWriter WriteTarget(PacketWriter writer, MessageInput input) =>
        writer.Text(input.Id).Text(input.Group).Text(input.Channel).Long(input.Opening);
}
