using System.Drawing;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Embers.Render;

/// <summary>
/// The textures of the reference frames. Each has two layers, and no figure is symmetric, so a wrong layer or a flip shows.
/// </summary>
internal sealed class ReferenceTextures
{
    /// <summary>The side of each layer's figure, which is in its top left corner.</summary>
    public const int Side = 64;

    /// <summary>How many texels from a figure's edge its field reaches.</summary>
    public const float Spread = 6;

    private static readonly Vector2[] LetterF = [new(22, 50), new(22, 14), new(44, 14), new(22, 14), new(22, 31), new(38, 31)];
    private static readonly Vector2[] Tick = [new(14, 34), new(26, 48), new(50, 16)];

    public ReferenceTextures()
    {
        foreach (var stroke in new[] { LetterF, Tick })
        {
            var field = new AtlasPage(isColor: false);
            var picture = new AtlasPage(isColor: true);
            field.Reserve(new Size(Side, Side));
            picture.Reserve(new Size(Side, Side));
            Paint(stroke, field.Pixels, MemoryMarshal.Cast<byte, uint>(picture.Pixels.AsSpan()));
            Fields.LayerOf(field);
            Pictures.LayerOf(picture);
        }
    }

    public DrawTexture Fields { get; } = new(isColor: false);

    public DrawTexture Pictures { get; } = new(isColor: true);

    // The picture is the figure in white, on a disc that grows redder to the right and greener downwards.
    private static void Paint(Vector2[] stroke, Span<byte> field, Span<uint> picture)
    {
        const float HalfWidth = 4;
        for (var y = 0; y < Side; y++)
        {
            for (var x = 0; x < Side; x++)
            {
                var at = new Vector2(x + 0.5f, y + 0.5f);
                var inside = HalfWidth - stroke.Zip(stroke.Skip(1)).Min(line => Distance(at, line.First, line.Second));
                var disc = new Vector4(at / Side, 0.5f, ((Side / 2) - 1 - Vector2.Distance(at, new(Side / 2))) / 4);
                var figure = new Vector4(Vector3.One, inside + 0.5f);
                field[(y * AtlasPage.Size) + x] = (byte)Math.Clamp(128 + (inside * 127.5f / Spread), 0, 255);
                picture[(y * AtlasPage.Size) + x] = Pixel.Over(Pixel.Pack(figure), Pixel.Pack(disc));
            }
        }
    }

    private static float Distance(Vector2 point, Vector2 from, Vector2 to)
    {
        var along = Math.Clamp(Vector2.Dot(point - from, to - from) / Vector2.DistanceSquared(from, to), 0, 1);
        return Vector2.Distance(point, from + ((to - from) * along));
    }
}
