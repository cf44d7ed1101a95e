using System.Numerics;
using System.Runtime.CompilerServices;

namespace Embers.Text;

/// <summary>Numbers that look random and are the same on every machine.</summary>
internal static class Noise
{
    private const uint Golden = 0x9E3779B9;
    private const uint First = 0x85EBCA6B;
    private const uint Second = 0xC2B2AE35;

    /// <summary>The seed of a message's effects. A string's own hash code differs from one process to the next.</summary>
    public static uint SeedOf(string id)
    {
        var seed = Golden;
        foreach (var unit in id)
        {
            seed = Hash(seed + unit);
        }

        return seed;
    }

    public static uint Hash(uint value)
    {
        value = (value ^ (value >> 16)) * First;
        value = (value ^ (value >> 13)) * Second;
        return value ^ (value >> 16);
    }

    public static uint Hash(int value, uint seed) => Hash(((uint)value * Golden) + seed);

    /// <summary>From 0 up to, but not including, 1.</summary>
    public static float Unit(int value, uint seed) => (Hash(value, seed) >> 8) / (float)(1 << 24);

    /// <summary>From -1 to 1.</summary>
    public static float Signed(int value, uint seed) => (Unit(value, seed) * 2) - 1;

    /// <summary>Two numbers from -1 to 1 for each value: the halves of its <see cref="Hash(int, uint)"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<float> High, Vector<float> Low) Pair(Vector<uint> values, uint seed)
    {
        var value = (values * Golden) + new Vector<uint>(seed);
        value = (value ^ (value >>> 16)) * First;
        value = (value ^ (value >>> 13)) * Second;
        var hash = Vector.AsVectorInt32(value ^ (value >>> 16));
        return (Vector.ConvertToSingle(hash >> 16) * (1f / 32768), Vector.ConvertToSingle((hash << 16) >> 16) * (1f / 32768));
    }
}
