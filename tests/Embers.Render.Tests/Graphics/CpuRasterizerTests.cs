using System.Numerics;
using CsCheck;

namespace Embers.Render.Tests;

public class CpuRasterizerTests
{
    private const uint Guard = 0x12345678;

    [Fact]
    public void Threads_change_no_pixel_and_a_steady_frame_allocates_nothing()
    {
        var list = new FrameBuilder().Build(Draw.Screen(FrameTests.Everything), Draw.At(0.7), Draw.Width, Draw.Height);
        var alone = new uint[Draw.Width * Draw.Height];
        var shared = new uint[alone.Length];
        CpuRasterizer.Draw(list, alone, background: 0, maxThreads: 1);
        var least = long.MaxValue;
        for (var frame = 0; frame < 10; frame++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            CpuRasterizer.Draw(list, shared, background: 0);
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
            Assert.True(alone.AsSpan().SequenceEqual(shared));
        }

        Assert.Contains(alone, pixel => pixel != 0);
        Assert.Equal(0, least);
    }

    [Fact]
    public void An_upright_glyph_has_the_pixels_that_the_general_shader_gives()
    {
        var list = new FrameBuilder().Build(Draw.Screen("<neon><wave>Upright text"), Draw.At(0.3), Draw.Width, Draw.Height);
        var upright = new DrawList();
        var leaning = new DrawList();
        upright.Begin(Draw.Width, Draw.Height);
        leaning.Begin(Draw.Width, Draw.Height);
        foreach (var batch in list.Batches)
        {
            foreach (var quad in list.Quads.Slice(batch.Start, batch.Count))
            {
                // So slight a lean moves no sample, but rules out the quick way.
                upright.Add(batch.Kind, batch.Texture, quad);
                leaning.Add(batch.Kind, batch.Texture, quad with { Down = quad.Down with { X = 1e-20f } });
            }
        }

        Assert.Contains(Pixels(upright), pixel => pixel != 0);
        Assert.True(Pixels(upright).AsSpan().SequenceEqual(Pixels(leaning)));
    }

    [Fact]
    public void Any_quad_in_any_picture_is_shaded_as_its_kind_says()
    {
        var texture = new DrawTexture(isColor: false);
        var page = new AtlasPage(isColor: false);
        new Random(1).NextBytes(page.Pixels);
        texture.LayerOf(page);
        var point = Gen.Select(Gen.Int[-300, 900], Gen.Int[-300, 900], (x, y) => new Vector2(x, y) / 7);
        var lean = Gen.OneOf(Gen.Const(0f), Gen.Int[-200, 200].Select(n => n / 7f));
        Vector2[] corners = [Vector2.Zero, new Vector2(500.25f, 3.5f), new Vector2(AtlasPage.Size - 40)];
        var corner = Gen.Int[0, 2].Select(i => corners[i]);
        var quads = Gen.Select(point, Gen.Int[5, 90], lean, corner, (origin, side, turn, from) => new Quad
        {
            Origin = origin,
            Across = new Vector2(side, turn),
            Down = new Vector2(-turn, side),
            TexelFrom = from,
            TexelTo = from + new Vector2(40),
            Color = Pixel.White,
            Slope = 1,
        });

        Gen.Select(quads, Gen.Int[1, 100], Gen.Int[1, 140]).Sample(
            (quad, width, height) =>
            {
                var list = new DrawList();
                list.Begin(width, height);
                list.Add(QuadKind.Field, texture, quad);
                var pixels = Pixels(list);
                for (var i = 0; i < pixels.Length; i++)
                {
                    if (PlainlyShaded(quad, page, new Vector2((i % width) + 0.5f, (i / width) + 0.5f)) is { } alpha)
                    {
                        Assert.Equal(alpha, pixels[i] >> 24, 2.0);
                    }
                }
            },
            iter: 200);
    }

    private static uint[] Pixels(DrawList list)
    {
        list.End();
        var pixels = new uint[(list.Width * list.Height) + 16];
        Array.Fill(pixels, Guard);
        CpuRasterizer.Draw(list, pixels.AsSpan(8..^8), background: 0);
        Assert.All([.. pixels[..8], .. pixels[^8..]], pixel => Assert.Equal(Guard, pixel));
        return pixels[8..^8];
    }

    /// <summary>The alpha at a point, from 0 to 255, or null on the quad's very edge, where either answer is right.</summary>
    private static double? PlainlyShaded(Quad quad, AtlasPage page, Vector2 point)
    {
        var across = Vector2.Dot(point - quad.Origin, quad.Across) / quad.Across.LengthSquared();
        var down = Vector2.Dot(point - quad.Origin, quad.Down) / quad.Down.LengthSquared();
        var fromCentre = Math.Max(Math.Abs(across - 0.5), Math.Abs(down - 0.5));
        if (fromCentre > 0.499)
        {
            return fromCentre > 0.501 ? 0 : null;
        }

        var u = quad.TexelFrom.X + (across * 40.0) - 0.5;
        var v = quad.TexelFrom.Y + (down * 40.0) - 0.5;
        static int Held(double place) => Math.Clamp((int)Math.Floor(place), 0, AtlasPage.Size - 1);
        double Texel(double x, double y) => page.Pixels[(Held(y) * AtlasPage.Size) + Held(x)];
        double Row(double y) => double.Lerp(Texel(u, y), Texel(u + 1, y), u - Math.Floor(u));
        return double.Lerp(Row(v), Row(v + 1), v - Math.Floor(v));
    }
}
