using Embers.Render;

namespace Embers.Text;

/// <summary>The bytes of a viewer's details. The event log stores the same packet, so its layout only grows at its end.</summary>
internal static class DetailsCodec
{
    private const int MaxSide = 1 << 16;
    private const int MaxNameLength = 48;
    private const int MostEffects = 64;

    [Flags]
    private enum Switches
    {
        None = 0,
        ReducedMotion = 1,
        NoFlashing = 2,
        HidesMessages = 4,
        IsTouch = 8,
    }

    public static byte[] ToBytes(ViewerDetails details)
    {
        using var writer = new PacketWriter();
        details.WriteTo(writer);
        return writer.Written.ToArray();
    }

    /// <exception cref="EmbersException">The bytes are not such a packet.</exception>
    public static ViewerDetails FromBytes(ReadOnlyMemory<byte> bytes)
    {
        var packet = new PacketReader(bytes);
        return packet.MoveNext() ? Read(packet) : throw new EmbersException("A viewer's details have no bytes.");
    }

    public static PacketWriter Write(PacketWriter writer, ViewerDetails details)
    {
        var (width, height, settings) = details;
        var (left, top, right, bottom) = settings.SafeArea;
        var switches = If(settings.ReducedMotion, Switches.ReducedMotion)
            | If(settings.NoFlashing, Switches.NoFlashing)
            | If(settings.HidesMessages, Switches.HidesMessages)
            | If(settings.IsTouch, Switches.IsTouch);
        writer.Number(width).Number(height).Text(Shortened(settings.Language)).Number((int)switches).Number(settings.GuiScale);
        foreach (var factor in new[] { settings.TextScale, settings.PixelRatio, settings.Zoom })
        {
            writer.Number(BitConverter.SingleToInt32Bits(factor));
        }

        writer.Number(left).Number(top).Number(right).Number(bottom);
        writer.Number(settings.MaxDurationTicks).Number(settings.MaxMessages);
        var effects = settings.DisabledEffects.Take(MostEffects).Select(Shortened).ToList();
        writer.Number(effects.Count);
        effects.ForEach(name => writer.Text(name));
        return details is { Release: null, Packs: null, Connection: 0 }
            ? writer
            : writer.Text(Shortened(details.Release ?? "")).Text(Shortened(details.Packs ?? "")).Number(details.Connection);

        static Switches If(bool isOn, Switches which) => isOn ? which : Switches.None;
    }

    public static ViewerDetails Read(PacketReader packet)
    {
        var width = Pixels("width");
        var height = Pixels("height");
        var language = Shortened(packet.Text("language"));
        var switches = (Switches)packet.Number("switches");
        var settings = new ViewerSettings
        {
            Language = language,
            ReducedMotion = switches.HasFlag(Switches.ReducedMotion),
            NoFlashing = switches.HasFlag(Switches.NoFlashing),
            HidesMessages = switches.HasFlag(Switches.HidesMessages),
            IsTouch = switches.HasFlag(Switches.IsTouch),
            GuiScale = packet.Number("GUI scale"),
            TextScale = Factor("text scale"),
            PixelRatio = Factor("pixel ratio"),
            Zoom = Factor("zoom") is > 0 and < 100 and var zoom ? zoom : 1,
            SafeArea = new Insets(Pixels("left edge"), Pixels("top edge"), Pixels("right edge"), Pixels("bottom edge")),
            MaxDurationTicks = packet.Number("longest duration"),
            MaxMessages = packet.Number("most messages"),
            DisabledEffects = [.. Enumerable.Range(0, packet.Count("effects", 2)).Select(_ => Shortened(packet.Text("effect")))],
        };
        return new ViewerDetails(Math.Max(1, width), Math.Max(1, height), settings)
        {
            Release = OptionalName("release"),
            Packs = OptionalName("packs"),
            Connection = packet.HasMore ? packet.Number("connection") : 0,
        };

        string? OptionalName(string what) => packet.HasMore && Shortened(packet.Text(what)) is { Length: > 0 } name ? name : null;

        int Pixels(string what) => Math.Clamp(packet.Number(what), 0, MaxSide);

        float Factor(string what) => BitConverter.Int32BitsToSingle(packet.Number(what));
    }

    // No locale, effect or version has a longer name, or one that is not ASCII.
    private static string Shortened(string name) => string.Concat(name.Where(char.IsAscii).Take(MaxNameLength));
}
