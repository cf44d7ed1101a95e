namespace Embers.Text;

/// <summary>The first packet that a viewer gets, and the answer to each new token.</summary>
internal sealed record Greeting(string Player, DateTimeOffset Now, DateTimeOffset TokenExpiresAt)
{
    /// <summary>It rises only with a change that an older viewer could not skip.</summary>
    public const int ProtocolVersion = 1;

    public static Greeting Read(PacketReader packet) => Read(packet, out _);

    /// <summary>Also gives what the server takes. A server ends a connection that sends it anything else.</summary>
    public static Greeting Read(PacketReader packet, out ProtocolFeatures takes)
    {
        var version = packet.Number("protocol version");
        if (version != ProtocolVersion)
        {
            throw new EmbersException(
                $"The server speaks version {version} of the protocol, and this viewer version {ProtocolVersion}.");
        }

        var greeting = new Greeting(packet.Text("player id"), packet.Instant("time"), packet.Instant("time of expiry"));
        takes = packet.HasMore ? (ProtocolFeatures)packet.Number("features") : ProtocolFeatures.None;
        return greeting;
    }

    public void WriteTo(PacketWriter writer, ProtocolFeatures takes = ProtocolFeatures.None)
    {
        writer.Begin(PacketType.Greeting).Number(ProtocolVersion).Text(Player).Instant(Now).Instant(TokenExpiresAt);
        if (takes != ProtocolFeatures.None)
        {
            writer.Number((int)takes);
        }

        writer.End();
    }
}
