using System.Numerics;

namespace Embers.Render;

/// <summary>
/// A frame by which a new back end can check itself. It uses no font, so it is the same on every machine. Drawn over opaque
/// black, it gives <c>reference/NAME.png</c> of the package: within 16 of 255 in every channel, and within 1.5 on average.
/// </summary>
/// <param name="Name">What it tries: fields, halos, images, boxes or blending.</param>
/// <param name="List">The frame, which is 256 by 128 pixels.</param>
public sealed record ReferenceFrame(string Name, DrawList List)
{
    private const uint Red = 0xFF3030F0;
    private const uint Green = 0xFF40D040;
    private const uint Blue = 0xFFFF8030;

    private static readonly ReferenceTextures Textures = new();

    /// <summary>Each frame, from the simplest.</summary>
    public static IReadOnlyList<ReferenceFrame> All { get; } =
    [
        Of("boxes", AddBoxes),
        Of("images", AddImages),
        Of("fields", AddFields),
        Of("halos", AddHalos),
        Of("blending", AddBlending),
    ];

    private static ReferenceFrame Of(string name, Action<DrawList> add)
    {
        var list = new DrawList();
        list.Begin(256, 128);
        list.BeginPass();
        add(list);
        list.End();
        return new(name, list);
    }

    private static void AddBoxes(DrawList list)
    {
        list.Add(QuadKind.Box, null, Square(8, 8, 64, Red));
        list.Add(QuadKind.Box, null, Square(88.5f, 24.25f, 64, Green) with { BottomColor = Blue, Radius = 16 });
        list.Add(QuadKind.Box, null, Turned(Square(196, 24, 64, Pixel.White)) with { Radius = 10, Stroke = 3 });
    }

    private static void AddImages(DrawList list)
    {
        list.Add(QuadKind.Image, Textures.Pictures, Square(8, 8, 64, Pixel.White));
        list.Add(QuadKind.Image, Textures.Pictures, Square(80, 24, 96, Pixel.White) with { Layer = 1 });
        list.Add(QuadKind.Image, Textures.Pictures, Turned(Square(206, 24, 48, Half(Green))));
    }

    private static void AddFields(DrawList list)
    {
        list.Add(QuadKind.Field, Textures.Fields, Field(Square(8, 8, 64, Pixel.White), grow: 0));
        list.Add(QuadKind.Field, Textures.Fields, Field(Square(72, 24, 96, Red), grow: 3) with { Layer = 1 });
        list.Add(QuadKind.Field, Textures.Fields, Field(Square(72, 24, 96, Pixel.White), grow: 0) with { Layer = 1 });
        list.Add(QuadKind.Field, Textures.Fields, Turned(Field(Square(196, 24, 64, Green), grow: 0)));
    }

    private static void AddHalos(DrawList list)
    {
        list.Add(QuadKind.Halo, Textures.Fields, Halo(Square(8, 8, 64, Red), falloff: 2));
        list.Add(QuadKind.Halo, Textures.Fields, Halo(Square(72, 24, 96, Green), falloff: 1) with { Layer = 1 });
        list.Add(QuadKind.Halo, Textures.Fields, Halo(Square(176, 24, 64, Blue), falloff: 3.5f));
    }

    // Every kind lies over another, half opaque, so a wrong blend, order or colour space shows.
    private static void AddBlending(DrawList list)
    {
        list.Add(QuadKind.Box, null, Square(16, 8, 96, Pixel.White) with { BottomColor = Red });
        list.Add(QuadKind.Image, Textures.Pictures, Square(64, 40, 80, Half(Pixel.White)));
        list.Add(QuadKind.Halo, Textures.Fields, Halo(Square(96, 8, 96, Half(Blue)), falloff: 2));
        list.Add(QuadKind.Field, Textures.Fields, Field(Square(128, 24, 96, Half(Green)), grow: 0) with { Layer = 1 });
        list.Add(QuadKind.Box, null, Square(168, 48, 64, Half(Red)) with { Radius = 32 });
    }

    private static uint Half(uint color) => Pixel.Scale(color, 128);

    private static Quad Square(float left, float top, float side, uint color) => new()
    {
        Origin = new(left, top),
        Across = new(side, 0),
        Down = new(0, side),
        TexelTo = new(ReferenceTextures.Side),
        Color = color,
        BottomColor = color,
    };

    private static Quad Turned(Quad square) => square with
    {
        Across = square.Across.X * new Vector2(0.8f, 0.6f),
        Down = square.Down.Y * new Vector2(-0.6f, 0.8f),
    };

    // Its edge lies some texels outside the shape. It is two pixels wide, since a sharper one magnifies a driver's rounding.
    private static Quad Field(Quad square, float grow)
    {
        var pixelsPerTexel = square.Across.X / ReferenceTextures.Side;
        var slope = ReferenceTextures.Spread * pixelsPerTexel;
        return square with { Slope = slope, Bias = 0.5f - (slope / 2) + (grow * pixelsPerTexel / 2) };
    }

    private static Quad Halo(Quad square, float falloff) => square with { Slope = 2, Falloff = falloff };
}
