using System.Runtime.InteropServices;

namespace Embers.Render;

/// <summary>
/// Paints <see cref="Backdrop.Dusk"/>: dark enough to read on, and in few enough colours for a GIF to keep exactly.
/// </summary>
internal static class DuskScene
{
    private const int SkyShades = 60;
    private const int Stars = 70;
    private const float Horizon = 0.8f;

    private static readonly uint[] Sky =
    [
        Pixel.Opaque(0x0D1024),
        Pixel.Opaque(0x1A1A38),
        Pixel.Opaque(0x342446),
        Pixel.Opaque(0x6B3646),
    ];

    private static readonly (float Level, float Relief, uint Color)[] Ridges =
        [(0.73f, 0.075f, Pixel.Opaque(0x30213E)), (0.81f, 0.055f, Pixel.Opaque(0x1F1830)), (0.9f, 0.04f, Pixel.Opaque(0x110F1E))];

    public static DrawTexture Paint(int width, int height)
    {
        var bytes = new byte[width * height * 4];
        var pixels = MemoryMarshal.Cast<byte, uint>(bytes.AsSpan());
        for (var y = 0; y < height; y++)
        {
            var shade = MathF.Min(SkyShades - 1, MathF.Floor(MathF.Pow(y / (Horizon * height), 1.25f) * SkyShades));
            var place = shade / SkyShades * (Sky.Length - 1);
            pixels.Slice(y * width, width).Fill(Pixel.Mix(Sky[(int)place], Sky[(int)place + 1], (uint)(place % 1 * 256)));
        }

        for (var star = 0; star < Stars; star++)
        {
            var depth = Hash(star, 11) * Hash(star, 12);
            ref var pixel = ref pixels[((int)(depth * 0.6f * height) * width) + (int)(Hash(star, 13) * width)];
            pixel = Pixel.Mix(pixel, Pixel.Opaque(0xDDD8FF), (uint)((30 + (Hash(star, 14) * 130)) * (1 - depth)));
        }

        for (var ridge = 0; ridge < Ridges.Length; ridge++)
        {
            var (level, relief, color) = Ridges[ridge];
            for (var x = 0; x < width; x++)
            {
                var top = (level + (relief * Skyline(((float)x / height * (3.2f - (0.7f * ridge))) + 1, ridge))) * height;
                for (var y = (int)top; y < height; y++)
                {
                    ref var pixel = ref pixels[(y * width) + x];
                    pixel = y < top ? Pixel.Mix(color, pixel, (uint)((top - y) * 256)) : color;
                }
            }
        }

        return new DrawTexture(width, height, bytes);
    }

    /// <summary>Straight slopes between random heights, in four sizes: between -1 and 1.</summary>
    private static float Skyline(float x, int seed)
    {
        var sum = 0f;
        var weight = 1f;
        for (var octave = 0; octave < 4; octave++, x *= 2.3f, weight *= 0.42f)
        {
            sum += weight * (float.Lerp(Hash((int)x, seed + (octave * 3)), Hash((int)x + 1, seed + (octave * 3)), x % 1) - 0.5f);
        }

        return sum;
    }

    private static float Hash(int index, int seed)
    {
        var bits = ((uint)index * 0x9E3779B1) ^ ((uint)(seed + 1) * 0x85EBCA6B);
        bits = (bits ^ (bits >> 15)) * 0x2C1B3C6D;
        bits = (bits ^ (bits >> 13)) * 0x297A2D39;
        return (bits >> 8) / (float)(1 << 24);
    }
}
