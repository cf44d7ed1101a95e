using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Embers.Render;

/// <summary>Arithmetic on premultiplied pixels, with red in the lowest byte and alpha in the highest.</summary>
internal static class Pixel
{
    public const uint White = 0xFFFFFFFF;

    private const ulong Channels = 0x00FF00FF00FF00FF;

    public static uint Opaque(int rgb) => 0xFF000000 | (uint)(((rgb >> 16) & 0xFF) | (rgb & 0xFF00) | ((rgb & 0xFF) << 16));

    /// <summary>Packs a colour that is not yet premultiplied, with each channel from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Pack(Vector4 color)
    {
        color = Vector4.ClampNative(color, Vector4.Zero, Vector4.One);
        var scaled = (color.AsVector128().WithElement(3, 1f) * (color.W * 255)) + Vector128.Create(0.5f);
        var bytes = Vector128.Create((byte)0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
        return Vector128.Shuffle(Vector128.ConvertToInt32Native(scaled).AsByte(), bytes).AsUInt32().ToScalar();
    }

    /// <summary>Every channel times <paramref name="amount"/> / 255, rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Scale(uint pixel, uint amount)
    {
        var product = (Spread(pixel) * amount) + 0x0080008000800080;
        return Gather((product + ((product >> 8) & Channels)) >> 8);
    }

    /// <summary>From one pixel to another, as <paramref name="amount"/> goes from 0 to 256.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Mix(uint from, uint to, uint amount) =>
        Gather(((Spread(from) * (256 - amount)) + (Spread(to) * amount) + 0x0080008000800080) >> 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Over(uint source, uint target) => source + Scale(target, 255 - (source >> 24));

    // Sixteen bits a channel, so that one multiplication serves all four.
    private static ulong Spread(uint pixel) => (pixel | ((ulong)pixel << 24)) & Channels;

    private static uint Gather(ulong spread) => (uint)((spread & Channels) | ((spread & Channels) >> 24));
}
