namespace Embers.Text.Tests;

public class ConversationPacketTests
{
    private static readonly DateTimeOffset Start = DateTimeOffset.FromUnixTimeMilliseconds(0x1000);

    private static readonly ScreenMessage Boss =
        new("boss", Message.FromMarkup("<epic>{name}</epic> <bar value={hp}/>", null, ("name", "King"), ("hp", "100")), Start);

    [Fact]
    public void What_has_happened_to_a_message_follows_the_fields_that_an_older_viewer_reads()
    {
        var played = Boss with { Opening = 7, RevealCompletedAt = Start, Bars = new(Start, [0.5f]) };

        var plain = Hex(new ScreenChange(PacketType.OpenMessage, Boss).WriteTo);
        var longer = Hex(new ScreenChange(PacketType.OpenMessage, played).WriteTo);

        const string Instant = "0000000000001000";
        const string Never = "7FFFFFFFFFFFFFFF";
        Assert.Equal(plain[10..] + "0000000000000007" + Instant + Never + Instant + "000000013F000000", longer[10..]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Changed_arguments_go_alone_only_to_a_viewer_that_understands_them(bool understands)
    {
        var next = Boss.Changed(Boss.Message.WithArguments(("hp", "62")), Start.AddSeconds(1));

        var (change, length) = Send(Boss, next, understands ? ProtocolFeatures.Arguments : ProtocolFeatures.None);

        Assert.Equal(understands ? PacketType.ChangeArguments : PacketType.UpdateMessage, change.Type);
        Assert.Equal(understands, length < 64);
    }

    [Fact]
    public void The_whole_message_goes_when_its_arguments_would_not_give_the_same()
    {
        var hurt = Boss.Message.WithArguments(("hp", "1"));
        ScreenMessage[] others =
        [
            Boss with { Message = hurt, ExpiresAt = Start.AddDays(1) },
            Boss with { Message = hurt.WithDuration(20) },
            Boss with { Message = new(hurt.Content with { Spans = [new("remapped")] }) },
            Boss with { Message = Boss.Message.WithArguments(("name", new string('字', 30_000))) },
            Boss with { Message = Boss.Message.WithArguments(("name", "\uD83D")) },
            Boss with { ResumedAt = Start },
        ];

        Assert.All(others, next => Assert.Equal(PacketType.UpdateMessage, Send(Boss, next, ProtocolFeatures.All).Change.Type));
    }

    [Fact]
    public void A_viewers_input_keeps_its_bytes()
    {
        (ViewerInput Input, string Hex)[] samples =
        [
            (new AnswerInput("q", 7, "y") { Group = "g" }, "1500000013" + "0001710001670000" + "0000000000000007000179"),
            (new RevealInput("q", 7) { Channel = "c" }, "1600000010" + "000171" + "0000" + "000163" + "0000000000000007"),
            (new ReadyInput(false), "1700000004" + "00000000"),
            (new UnderstandsInput(ProtocolFeatures.Arguments), "1800000004" + "00000004"),
        ];

        Assert.All(samples, sample =>
        {
            Assert.Equal(sample.Hex, Hex(sample.Input.WriteTo));
            Assert.Equal(sample.Input, InputCodec.Read(First(sample.Hex)));
        });
    }

    [Fact]
    public void A_greeting_says_what_the_server_takes_and_an_older_one_takes_nothing()
    {
        var greeting = new Greeting("p", Start, Start);

        Greeting.Read(First(Hex(writer => greeting.WriteTo(writer, ProtocolFeatures.All))), out var takes);
        Greeting.Read(First(Hex(writer => greeting.WriteTo(writer))), out var older);

        Assert.Equal((ProtocolFeatures.All, ProtocolFeatures.None), (takes, older));
    }

    private static string Hex(Action<PacketWriter> write)
    {
        using var writer = new PacketWriter();
        write(writer);
        return Convert.ToHexString(writer.Written.Span);
    }

    private static PacketReader First(string hex)
    {
        var packet = new PacketReader(Convert.FromHexString(hex));
        packet.MoveNext();
        return packet;
    }

    /// <summary>Takes a viewer from one message to the other, and checks that it gets there.</summary>
    private static (ScreenChange Change, int Length) Send(ScreenMessage was, ScreenMessage now, ProtocolFeatures understands)
    {
        Screen after = new("p", Start, [now]);
        var change = Assert.Single(ScreenChange.Between(new("p", Start, [was]), after, understands));
        var decoder = new ScreenDecoder("p");
        decoder.Apply(First(Hex(new ScreenChange(PacketType.OpenMessage, was).WriteTo)));
        decoder.Apply(First(Hex(change.WriteTo)));

        Assert.Equal(after, decoder.Apply(First(Hex(writer => writer.Frame(Start)))));
        return (change, Hex(change.WriteTo).Length / 2);
    }
}
