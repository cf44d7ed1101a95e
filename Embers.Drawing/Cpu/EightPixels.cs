using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Embers.Render;

/// <summary>The arithmetic of <see cref="Pixel"/>, on eight pixels of a row at once.</summary>
internal static unsafe class EightPixels
{
    public const int Count = 8;

    /// <summary>0 to 7: how far along the row each pixel is.</summary>
    public static Vector256<int> Offsets => Vector256.Create(0, 1, 2, 3, 4, 5, 6, 7);

    /// <summary>All bits set in the first <paramref name="count"/> pixels, and none in the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> First(int count) => Vector256.LessThan(Offsets, Vector256.Create(count)).AsUInt32();

    /// <summary>Holds each value between 0 and 1. What is not a number becomes 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Saturate(Vector256<float> values)
    {
        // The bits of floats that are not negative are in the same order as the floats, and integers are quicker to compare.
        var positive = values & Vector256.GreaterThan(values, Vector256<float>.Zero);
        return Vector256.Min(positive.AsInt32(), Vector256.Create(1f).AsInt32()).AsSingle();
    }

    /// <summary>Every channel times a coverage from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> Cover(Vector256<uint> pixels, Vector256<float> coverage) =>
        Scale(pixels, Vector256.ConvertToInt32Native((coverage * 255) + Vector256.Create(0.5f)).AsUInt32());

    /// <summary>From one pixel to another, as each amount goes from 0 to 256.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> Mix(Vector256<uint> from, Vector256<uint> to, Vector256<int> amounts)
    {
        var much = Doubled(amounts.AsUInt32());
        var rest = Vector256.Create((ushort)256) - much;
        var half = Vector256.Create((ushort)128);
        return Join(
            ((RedAndBlue(from) * rest) + (RedAndBlue(to) * much) + half) >> 8,
            ((GreenAndAlpha(from) * rest) + (GreenAndAlpha(to) * much) + half) >> 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> Multiply(Vector256<uint> a, Vector256<uint> b) =>
        Join(DivideBy255(RedAndBlue(a) * RedAndBlue(b)), DivideBy255(GreenAndAlpha(a) * GreenAndAlpha(b)));

    /// <summary>Blends over the pixels at the target, of which <paramref name="room"/> are left in the row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void BlendOver(Vector256<uint> source, uint* target, int room)
    {
        if (room >= Count)
        {
            (source + Scale(Vector256.Load(target), ~source >> 24)).Store(target);
        }
        else
        {
            BlendOverTheLastFew(source, target, room);
        }
    }

    // The pixels beyond a row's end may be another thread's, or not ours at all.
    private static void BlendOverTheLastFew(Vector256<uint> source, uint* target, int count)
    {
        for (var i = 0; i < count; i++)
        {
            target[i] = Pixel.Over(source[i], target[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Scale(Vector256<uint> pixels, Vector256<uint> amounts)
    {
        var doubled = Doubled(amounts);
        return Join(DivideBy255(RedAndBlue(pixels) * doubled), DivideBy255(GreenAndAlpha(pixels) * doubled));
    }

    // A product of two channels needs sixteen bits, so a pixel is worked on as two pairs of channels.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> RedAndBlue(Vector256<uint> pixels) => pixels.AsUInt16() & Vector256.Create((ushort)255);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> GreenAndAlpha(Vector256<uint> pixels) => pixels.AsUInt16() >> 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> Doubled(Vector256<uint> amounts) => (amounts | (amounts << 16)).AsUInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Join(Vector256<ushort> redAndBlue, Vector256<ushort> greenAndAlpha) =>
        (redAndBlue | (greenAndAlpha << 8)).AsUInt32();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> DivideBy255(Vector256<ushort> products)
    {
        var rounded = products + Vector256.Create((ushort)128);
        return (rounded + (rounded >> 8)) >> 8;
    }
}
