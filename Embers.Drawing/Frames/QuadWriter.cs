using System.Drawing;
using System.Numerics;

namespace Embers.Render;

/// <summary>Turns shapes into quads. Each quad is cut to what can show, since pixels are what a frame costs.</summary>
internal sealed class QuadWriter(DrawList list, GlyphAtlas atlas)
{
    private readonly DrawTexture _fields = new(isColor: false);
    private readonly DrawTexture _pictures = new(isColor: true);
    private OutlineSeams? _outlines;

    /// <summary>
    /// The screen pixels to a logical pixel of the message at rest, which is the size that sprites are made for.
    /// </summary>
    public float RestScale { get; set; }

    /// <summary>The time that animated pictures show.</summary>
    public double Seconds { get; set; }

    /// <summary>What outlines pass through.</summary>
    public OutlineSeams Outlines => _outlines ??= new(list, _fields);

    /// <summary>A shape in one colour, made fatter by <paramref name="grow"/> all round.</summary>
    /// <param name="shape">A glyph, or a picture for its silhouette.</param>
    /// <param name="pen">Where its pen is, and its size.</param>
    /// <param name="color">Premultiplied.</param>
    /// <param name="grow">In the shape's own units.</param>
    public void Field(Shape shape, in Pen pen, uint color, float grow = 0)
    {
        var sprite = atlas.Field(shape.At(Seconds), RestScale * pen.Size, grow);
        if (sprite.Page is not null)
        {
            var quad = FieldQuad(sprite, pen, grow, out var area) with { Color = color };
            Add(QuadKind.Field, sprite, area, pen, ref quad, isOutline: grow > 0);
        }
    }

    /// <summary>
    /// A glyph of a gradient. A quad has one colour, so it is cut into upright strips that are too close in colour to tell apart.
    /// </summary>
    /// <param name="glyph">The glyph, with its place in the cell that the sweep is measured in.</param>
    /// <param name="pen">Where its pen is, and its size.</param>
    /// <param name="sweep">Its colours.</param>
    /// <param name="mostStrips">At least 1.</param>
    public void Field(PlacedGlyph glyph, in Pen pen, in ColorSweep sweep, int mostStrips)
    {
        const float LevelsPerStrip = 2;
        var sprite = atlas.Field(glyph.Shape, RestScale * pen.Size);
        if (sprite.Page is null)
        {
            return;
        }

        var quad = FieldQuad(sprite, pen, 0, out var area);
        var levels = 255 * sweep.Change(glyph.X + (area.Min.X * glyph.Scale), glyph.X + (area.Max.X * glyph.Scale));
        var strips = (int)Math.Clamp(MathF.Min(levels / LevelsPerStrip, area.Size.X * pen.At.Scale), 1, mostStrips);
        var left = area.Min.X;
        for (var i = 1; i <= strips; i++)
        {
            var right = i == strips ? area.Max.X : BetweenPixels(area.Min.X + (area.Size.X * i / strips), pen.At);
            var color = sweep.At(glyph.X + ((left + right) / 2 * glyph.Scale));
            quad.Color = Pixel.Pack(new Vector4(color, sweep.Alpha));
            Add(QuadKind.Field, sprite, new(area.Min with { X = left }, area.Max with { X = right }), pen, ref quad);
            left = right;
        }
    }

    /// <summary>A glow that is strongest at the shape's edge and gone at <paramref name="reach"/> from it.</summary>
    public void Halo(Shape shape, in Pen pen, Vector4 color, float reach, float falloff)
    {
        // At an intensity of 1 the glow is this strong at the edge, so that a glyph stands out from a glow of its own colour.
        const float AtEdge = 0.55f;

        // Fainter than this, a pixel would change by two levels at most.
        const float Faintest = 2f / 255;

        var sprite = atlas.Field(shape.At(Seconds), RestScale * pen.Size, reach);
        var strength = color.W * AtEdge;
        if (sprite.Page is not null && strength > Faintest && reach > 0)
        {
            // A colour cannot be more than opaque, so any strength beyond that goes into the ramp, which then tops out sooner.
            reach = MathF.Min(reach, sprite.Spread);
            falloff = Math.Clamp(falloff, 0.25f, 8);
            var gain = strength > 1 ? MathF.Pow(strength, 1 / falloff) : 1;
            var shown = 1 - (falloff == 2 ? MathF.Sqrt(Faintest / strength) : MathF.Pow(Faintest / strength, 1 / falloff));
            var quad = new Quad
            {
                Color = Pixel.Pack(color with { W = strength }),
                Slope = gain * 2 * sprite.Spread / reach,
                Bias = gain * (1 - (sprite.Spread / reach)),
                Falloff = falloff,
            };
            Add(QuadKind.Halo, sprite, Of(sprite.Ink).Grow(reach * shown), pen, ref quad);
        }
    }

    /// <summary>A picture in its own colours, times a tint.</summary>
    public void Picture(Shape shape, in Pen pen, uint tint)
    {
        var sprite = atlas.Picture(shape.At(Seconds), RestScale * pen.Size);
        if (sprite.Page is not null)
        {
            var quad = new Quad { Color = tint };
            Add(QuadKind.Image, sprite, Of(sprite.Ink), pen, ref quad);
        }
    }

    /// <summary>A picture over the whole of an area: out of proportion, or with its edges cropped.</summary>
    public void Fill(Shape shape, in Placement at, in Bounds area, uint tint, bool crop)
    {
        var size = Of(shape.Source.Bounds(shape.Id)).Size;
        var fit = area.Size / size;
        var zoom = MathF.Max(fit.X, fit.Y);
        var sprite = atlas.Picture(shape.At(Seconds), RestScale * zoom);
        if (sprite.Page is { } page)
        {
            var texels = Of(sprite.Texels);
            var lost = crop ? Quad.Stepped(texels.Size * (Vector2.One - (fit / zoom)) / 2) : default;
            var quad = at.Cover(area) with { Color = tint, Layer = _pictures.LayerOf(page) };
            list.Add(QuadKind.Image, _pictures, quad with { TexelFrom = texels.Min + lost, TexelTo = texels.Max - lost });
        }
    }

    /// <summary>A picture whose corners keep their size, whose edges stretch one way and whose middle stretches both.</summary>
    /// <param name="shape">The picture, which has a logical pixel to each of its own.</param>
    /// <param name="at">From the area's units to the screen.</param>
    /// <param name="area">What it covers.</param>
    /// <param name="tint">Premultiplied.</param>
    /// <param name="slice">The width of its edge, in its own pixels.</param>
    public void NineSlice(Shape shape, in Placement at, in Bounds area, uint tint, float slice)
    {
        var sprite = atlas.Picture(shape.At(Seconds), RestScale);
        if (sprite.Page is not { } page)
        {
            return;
        }

        var size = Of(shape.Source.Bounds(shape.Id)).Size;
        var texels = Of(sprite.Texels);
        var edge = Vector2.Min(new(slice), size / 2);
        var texelEdge = Quad.Stepped(edge * texels.Size / size);
        var drawnEdge = Vector2.Min(Vector2.Round(edge * RestScale) / RestScale, area.Size / 2);

        // A stretched part is sampled half a texel inside its edges, or its neighbours' colours would smear along it.
        var inset = Vector2.Min(new(0.5f), (texels.Size / 2) - texelEdge);
        ReadOnlySpan<Vector2> cuts = [area.Min, area.Min + drawnEdge, area.Max - drawnEdge, area.Max];
        ReadOnlySpan<Vector2> from = [texels.Min, texels.Min + texelEdge + inset, texels.Max - texelEdge];
        ReadOnlySpan<Vector2> to = [texels.Min + texelEdge, texels.Max - texelEdge - inset, texels.Max];
        for (var row = 0; row < 3; row++)
        {
            for (var column = 0; column < 3; column++)
            {
                var part = new Bounds(new(cuts[column].X, cuts[row].Y), new(cuts[column + 1].X, cuts[row + 1].Y));
                list.Add(QuadKind.Image, _pictures, at.Cover(part) with
                {
                    Color = tint,
                    Layer = _pictures.LayerOf(page),
                    TexelFrom = new(from[column].X, from[row].Y),
                    TexelTo = new(to[column].X, to[row].Y),
                });
            }
        }
    }

    /// <summary>A rectangle, or with a stroke its border. Lengths are in logical pixels.</summary>
    public void Box(in Placement at, in Bounds area, uint top, uint bottom, float radius = 0, float stroke = 0)
    {
        if (area.Size is { X: > 0, Y: > 0 } size)
        {
            radius = MathF.Min(radius, MathF.Min(size.X, size.Y) / 2);
            list.Add(
                QuadKind.Box,
                null,
                at.Cover(area) with
                {
                    Color = top,
                    BottomColor = bottom,
                    Radius = radius * at.Scale,
                    Stroke = stroke * at.Scale,
                });
        }
    }

    // The edge is smoothed over one pixel, or over what the field reaches if that is less.
    private static Quad FieldQuad(Sprite sprite, in Pen pen, float grow, out Bounds area)
    {
        grow = MathF.Min(grow, sprite.Spread * 0.95f);
        var edge = MathF.Min(0.5f / pen.At.Scale, sprite.Spread - grow);
        area = Of(sprite.Ink).Grow(grow + edge);
        return new Quad { Slope = sprite.Spread / edge, Bias = 0.5f + ((grow - sprite.Spread) / (2 * edge)) };
    }

    // A cut through the centres of a column of pixels could be rounded into both of its strips, or into neither.
    private static float BetweenPixels(float x, in Placement at) =>
        at.Right is { X: > 0, Y: 0 } ? (MathF.Round(at.Origin.X + (x * at.Right.X)) - at.Origin.X) / at.Right.X : x;

    private static Bounds Of(RectangleF box) => new(new(box.Left, box.Top), new(box.Right, box.Bottom));

    private void Add(QuadKind kind, Sprite sprite, Bounds area, in Pen pen, ref Quad quad, bool isOutline = false)
    {
        area = area.Intersect(new Bounds(new(float.MinValue, pen.Top), new(float.MaxValue, pen.Bottom)));
        if (area.Size is { X: > 0, Y: > 0 } size)
        {
            var texture = kind == QuadKind.Image ? _pictures : _fields;
            var corner = new Vector2(sprite.Left, sprite.Top);
            var first = new Vector2(sprite.Texels.X, sprite.Texels.Y);
            var density =
                new Vector2(sprite.Texels.Width, sprite.Texels.Height) / (new Vector2(sprite.Right, sprite.Bottom) - corner);
            quad.Origin = pen.At.ToScreen(area.Min);
            quad.Across = pen.At.Right * size.X;
            quad.Down = pen.At.Down * size.Y;
            quad.TexelFrom = first + Quad.Stepped((area.Min - corner) * density);
            quad.TexelTo = first + Quad.Stepped((area.Max - corner) * density);
            quad.Layer = texture.LayerOf(sprite.Page!);
            if (isOutline)
            {
                Outlines.Add(quad);
            }
            else
            {
                _outlines?.Flush();
                list.Add(kind, texture, quad);
            }
        }
    }
}

/// <summary>Where one shape is drawn.</summary>
/// <param name="At">From the shape's own units to the screen.</param>
/// <param name="Size">Its size at rest against the message's text.</param>
/// <param name="Top">Nothing above this shows, in the shape's own units.</param>
/// <param name="Bottom">Nothing below this shows.</param>
internal readonly record struct Pen(Placement At, float Size, float Top, float Bottom);
