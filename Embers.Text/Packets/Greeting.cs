namespace Embers.Text;

/// <summary>The first packet that a viewer gets, and the answer to each new token.</summary>
internal sealed record Greeting(string Player, DateTimeOffset Now, DateTimeOffset TokenExpiresAt)
{
    /// <summary>It rises only with a change that an older viewer could not skip.</summary>
    public const int ProtocolVersion = 1;

    public static Greeting Read(PacketReader packet) =>
        packet.Number("protocol version") is var version && version == ProtocolVersion
            ? new Greeting(packet.Text("player id"), packet.Instant("time"), packet.Instant("time of expiry"))
            : throw new EmbersException(
                $"The server speaks version {version} of the protocol, and this viewer version {ProtocolVersion}.");

    public void WriteTo(PacketWriter writer) =>
        writer.Begin(PacketType.Greeting).Number(ProtocolVersion).Text(Player).Instant(Now).Instant(TokenExpiresAt).End();
}
