using CsCheck;

namespace Embers.Text.Tests;

public sealed class PacketTests
{
    // The compound {markup: "Hi"}, as any NBT library writes it.
    private const string Nbt = "0A0000" + "0800066D61726B7570" + "00024869" + "00";
    private const string Hi = "00000011" + Nbt;

    private static readonly Message Stored = Message.FromStored(Convert.FromHexString(Nbt));

    // These bytes are released: servers in other languages write them.
    private static readonly (string Hex, Packet Packet)[] Samples =
    [
        ("01" + "0000001B" + "00045A6FC3AB" + Hi, new OpenMessagePacket("Zoë", Stored)),
        ("01" + "00000017" + "0000" + Hi, new OpenMessagePacket(null, Stored)),
        ("02" + "00000018" + "000161" + Hi, new UpdateMessagePacket("a", Stored)),
        ("03" + "00000003" + "000161", new CloseMessagePacket("a")),
        ("04" + "00000000", new CloseAllMessagesPacket()),
        ("05" + "00000056" + "000163" + "00000002" + "00000002" + "000161" + "0000" + "00000001" + "000162" + Hi + Hi + Hi,
            new OpenQueuePacket("c", [[("a", Stored), (null, Stored)], [("b", Stored)]])),
        ("06" + "00000003" + "000163", new ClearQueuePacket("c")),
        ("06" + "00000002" + "0000", new ClearQueuePacket(null)),
    ];

    private static byte[] AllSamples => Convert.FromHexString(string.Concat(Samples.Select(sample => sample.Hex)));

    [Fact]
    public void Each_packet_is_written_as_its_stored_bytes() =>
        Assert.All(Samples, sample => Assert.Equal(sample.Hex, Convert.ToHexString(PacketCodec.Write(sample.Packet))));

    [Fact]
    public void The_stored_bytes_read_back_as_their_packets()
    {
        var packets = PacketCodec.Read(AllSamples, Message.FromStored).ToArray();

        Assert.Equal(Samples.Select(sample => sample.Packet.GetType()), packets.Select(packet => packet.GetType()));
        Assert.Equal(AllSamples, PacketCodec.Write(packets));
        Assert.Equal("Hi", Assert.IsType<OpenMessagePacket>(PacketCodec.Read(AllSamples).First()).Message.PlainText);
    }

    [Fact]
    public void An_id_may_be_written_by_Javas_writeUTF() =>
        Assert.Equal(new CloseMessagePacket("🔥"), Read("03" + "00000008" + "0006EDA0BDEDB4A5").Single());

    [Fact]
    public void Fields_that_a_later_version_adds_are_skipped() =>
        Assert.Equal(
            [new CloseMessagePacket("a"), new CloseAllMessagesPacket()],
            Read("03" + "00000005" + "000161FFFF" + "0400000000"));

    [Theory]
    [InlineData("0400", "Packet 1 (CloseAllMessages) is cut off inside its 5-byte header.")]
    [InlineData("0400000000" + "037FFFFFFF00", "Packet 2 (CloseMessage) is cut off: it claims 2147483647 bytes, and 1 follow.")]
    [InlineData("03FFFFFFFF", "it claims 4294967295 bytes")]
    [InlineData("0300000003000561", "is cut off inside its message id.")]
    [InlineData("03000000030001FF", "has a message id that is not UTF-8.")]
    [InlineData("01000000060000FFFFFFFF", "its message's length is 4294967295")]
    [InlineData("0100000007000000000001" + "0A", "has a message that cannot be read.")]
    [InlineData("05000000070001637FFFFFFF", "its number of steps is 2147483647")]
    [InlineData("1000000000", "Packet 1 (Greeting) is not one of the six")]
    [InlineData("6300000000", "Packet 1 (type 99) is not one of the six")]
    public void A_malformed_packet_is_refused_by_name(string hex, string cause) =>
        Assert.Contains(cause, Assert.Throws<EmbersException>(() => Read(hex)).Message);

    [Fact]
    public void Damaged_bytes_are_read_or_refused_and_never_crash() =>
        Gen.Select(Gen.Int[0, AllSamples.Length - 1], Gen.Byte).Array[1, 4].Select(Gen.Int[1, AllSamples.Length]).Sample(
            (damage, length) =>
            {
                var bytes = AllSamples;
                Array.ForEach(damage, each => bytes[each.Item1] = each.Item2);
                return Record.Exception(() => PacketCodec.Read(bytes.AsMemory(0, length)).ToList()) is null or EmbersException;
            },
            iter: 2000);

    private static Packet[] Read(string hex) => [.. PacketCodec.Read(Convert.FromHexString(hex))];
}
