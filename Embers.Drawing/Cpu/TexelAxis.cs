using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Embers.Render;

/// <summary>
/// One direction of a texture, for bilinear sampling. A place is rounded to 1/256 of a texel before the quad's corner is added,
/// so that where a sprite lies in the atlas changes no pixel.
/// </summary>
/// <param name="from">The quad's first texture coordinate.</param>
/// <param name="size">The texture's length, which is at least 2.</param>
internal readonly struct TexelAxis(float from, int size)
{
    // A texel's value is at its centre, half a texel in.
    private readonly int _first = (int)MathF.Round(from * 256) - 128;
    private readonly int _last = (size - 1) * 256;

    /// <summary>The earlier of the two texels round each place, and the weight of the later, from 0 to 256.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> Locate(Vector256<float> places, out Vector256<int> weights)
    {
        var steps = Vector256.ConvertToInt32Native((places * 256) + Vector256.Create(0.5f)) + Vector256.Create(_first);
        steps = Vector256.Min(Vector256.Max(steps, Vector256<int>.Zero), Vector256.Create(_last));
        var texels = Vector256.Min(steps, Vector256.Create(_last - 1)) >> 8;
        weights = steps - (texels << 8);
        return texels;
    }

    /// <summary>Reads four bytes from each of eight offsets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Vector256<uint> Gather(byte* bytes, Vector256<int> offsets)
    {
        if (Avx2.IsSupported)
        {
            return Avx2.GatherVector256((uint*)bytes, offsets, 1);
        }

        uint At(int i) => Unsafe.ReadUnaligned<uint>(bytes + offsets[i]);
        return Vector256.Create(At(0), At(1), At(2), At(3), At(4), At(5), At(6), At(7));
    }
}
