using System.Numerics;
using System.Runtime.CompilerServices;

namespace Embers.Text;

/// <summary>
/// Waves over angles in whole turns. They use no fused or estimated instruction, so every processor gives the same bits.
/// </summary>
internal static class Turns
{
    /// <summary>The phase step from one glyph to the next at <c>w=1</c>: a wave about twelve glyphs long.</summary>
    public const float Step = 0.085f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Fraction(Vector<float> turns) => turns - Vector.Floor(turns);

    /// <summary>Within 0.0002 of the sine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Sin(Vector<float> turns)
    {
        // A triangle wave from -1 to 1, rounded off by an odd polynomial.
        var x = Vector.Abs((Fraction(turns - new Vector<float>(0.25f)) * 4) - new Vector<float>(2)) - Vector<float>.One;
        var square = x * x;
        return x * (new Vector<float>(1.570627f) + (square * (new Vector<float>(-0.6432292f) + (square * 0.0726022f))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Cos(Vector<float> turns) => Sin(turns + new Vector<float>(0.25f));

    /// <summary>From 1 at the start of a turn down to 0 and back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Swell(Vector<float> turns) => (Cos(turns) + Vector<float>.One) * 0.5f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Saturate(Vector<float> value) => Vector.ClampNative(value, Vector<float>.Zero, Vector<float>.One);
}
