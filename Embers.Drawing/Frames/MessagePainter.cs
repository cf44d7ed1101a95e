using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// Writes one message's quads from back to front: backgrounds, shadows, halos, outlines, the text, and what lies over it. Each is
/// a pass over the whole message, so that no glyph's halo covers its neighbour.
/// </summary>
internal sealed class MessagePainter(DrawList list, QuadWriter quads, IEntityDrawer? entities)
{
    private const float ShadowOffset = 0.55f;
    private const float ShadowShade = 0.1f;
    private const float GlowingShade = 0.2f;
    private const float DarkText = 0.18f;

    /// <summary>Up to this many pixels to a logical pixel, a gradient's step from letter to letter hardly shows.</summary>
    private const float SmallText = 4;

    /// <summary>What a message's glyphs may be cut into, so that a long gradient stays within the frame's quads.</summary>
    private const int MaxStrips = 8192;

    private static readonly GlyphLayer Whole = new(Vector4.One) { IsBand = true };

    private PosedCluster[] _posed = [];
    private int _count;
    private DrawnMessage _shown = null!;

    /// <summary>False if the host lays a text box of its own over a field, as a page does.</summary>
    public bool DrawsTypedText { get; set; } = true;

    public void Paint(DrawnMessage shown)
    {
        if (shown.Alpha <= 0)
        {
            return;
        }

        _shown = shown;
        quads.RestScale = shown.Layout.PixelsPerUnit;
        quads.Seconds = shown.PictureSeconds;
        Pose();
        list.BeginPass();
        PanelPainter.Paint(shown, quads, _posed.AsSpan(0, _count));
        TrimPainter.Paint(shown, quads);
        shown.Waiting?.Painter.Paint(quads, _posed.AsSpan(0, _count), DrawsTypedText);
        BarPainter.Paint(shown, quads, _posed.AsSpan(0, _count));
        Shadows();
        Layers(static layer => layer.Glow > 0);
        Layers(static layer => !(layer.Glow > 0) && !layer.InFront);
        list.BeginPass();
        for (var i = 0; i < _count && !list.IsPassSpent; i++)
        {
            if (_posed[i] is { Color.W: > 0, IsTorn: false })
            {
                Draw(i, Whole, _posed[i].Color, SweepOf(i));
            }
        }

        Layers(static layer => !(layer.Glow > 0) && layer.InFront);
        Rules(asShadows: false);
    }

    private void Pose()
    {
        var layout = _shown.Layout;
        var glyphs = _shown.Chain.Glyphs;
        var spans = layout.Message.Spans;
        var frame = _shown.Frame;
        _count = glyphs.Count;
        _posed = _posed.Length >= _count ? _posed : new PosedCluster[BitOperations.RoundUpToPowerOf2((uint)_count)];
        ReadOnlySpan<float> x = glyphs[GlyphField.X], y = glyphs[GlyphField.Y], alpha = glyphs[GlyphField.Alpha];
        ReadOnlySpan<float> red = glyphs[GlyphField.Red], green = glyphs[GlyphField.Green], blue = glyphs[GlyphField.Blue];
        ReadOnlySpan<float> rotation = glyphs[GlyphField.Rotation],
            scale = glyphs[GlyphField.Scale],
            torn = glyphs[GlyphField.Torn];
        ReadOnlySpan<float> top = glyphs[GlyphField.MaskTop],
            bottom = glyphs[GlyphField.MaskBottom],
            codePoint = glyphs[GlyphField.CodePoint];
        var span = -1;
        var fade = 1f;
        for (var i = 0; i < _count; i++)
        {
            ref var cluster = ref layout.Clusters[i];
            ref var posed = ref _posed[i];
            if (cluster.Span != span)
            {
                span = cluster.Span;
                fade = _shown.Alpha * _shown.AlphaOf(spans[cluster.Span].Style.Fade);
            }

            posed.At = frame.Moved(new(cluster.X + x[i], cluster.Y + y[i])).Posed(_shown.Pivots[i], rotation[i], scale[i]);
            posed.Color = new(red[i], green[i], blue[i], posed.At.Scale > 1e-3f ? Math.Min(1, alpha[i]) * fade : 0);
            posed.Top = PosedCluster.TopOf(top[i], cluster);
            posed.Bottom = PosedCluster.BottomOf(bottom[i], cluster);
            if (_shown.Scroll.IsActive)
            {
                Scroll(ref posed, cluster, y[i]);
            }

            posed.IsTorn = torn[i] > 0;
            posed.Halo = null;
            posed.HasOutline = false;
            posed.Substitute = (int)codePoint[i] == cluster.CodePoint || cluster.IsIcon || cluster.Width <= 0
                ? null
                : cluster.Sized(cluster.Font.Substitute((int)codePoint[i], cluster.Width / cluster.Size));
            if (cluster.IsIcon
                && spans[span].Inline is InlineEntity entity
                && posed.Color.W > 0
                && entities?.CanDraw(entity) == true)
            {
                var box = layout.IconBox(i);
                var center = posed.At.ToScreen(new(box.X + (box.Width / 2), box.Y + (box.Height / 2)));
                list.Add(
                    new(
                        entity,
                        center,
                        box.Width * posed.At.Scale,
                        MathF.Atan2(posed.At.Right.Y, posed.At.Right.X),
                        posed.Color,
                        _shown.Age));
                posed.Color.W = 0;
            }
        }

        foreach (ref readonly var entry in glyphs.Layers)
        {
            ref var posed = ref _posed[entry.Glyph];
            posed.Halo = entry.Layer.Glow > 0 ? entry.Layer.Color.AsVector3() : posed.Halo;
            posed.HasOutline |= entry.Layer.Grow > 0;
        }
    }

    /// <summary>
    /// Moves a cluster with its pane, and cuts it at the pane's edge. An icon or a bar shows whole or not at all.
    /// </summary>
    private void Scroll(ref PosedCluster posed, in Cluster cluster, float raised)
    {
        var scroller = _shown.Scroll.Of(cluster.Line);
        posed.At = posed.At with { Origin = posed.At.Origin + (_shown.Frame.Down * scroller.Shift) };
        if (scroller.Hides(cluster.Line) || (cluster.IsIcon && !scroller.Shows(cluster.Line)))
        {
            posed.Color.W = 0;
        }

        var line = _shown.Layout.Lines[cluster.Line];
        if (line.Top < scroller.Top - 0.01f || line.Bottom > scroller.Bottom + 0.01f)
        {
            posed.Top = Math.Max(posed.Top, scroller.Top - cluster.Y - raised);
            posed.Bottom = Math.Min(posed.Bottom, scroller.Bottom - cluster.Y - raised);
        }
    }

    private void Layers(Func<GlyphLayer, bool> isInPass)
    {
        list.BeginPass();
        foreach (ref readonly var entry in _shown.Chain.Glyphs.Layers)
        {
            if (_posed[entry.Glyph].Color.W is > 0 and var alpha && isInPass(entry.Layer) && !list.IsPassSpent)
            {
                Draw(entry.Glyph, entry.Layer, entry.Layer.Color * new Vector4(1, 1, 1, alpha));
            }
        }

        quads.Outlines.EndPass();
    }

    private void Shadows()
    {
        list.BeginPass();
        for (var i = 0; i < _count && !list.IsPassSpent; i++)
        {
            if (!_posed[i].IsTorn && ShadowOf(i, out var offset) is { W: > 0 } color)
            {
                Draw(i, new GlyphLayer { X = offset.X, Y = offset.Y }, color);
            }
        }

        foreach (ref readonly var entry in _shown.Chain.Glyphs.Layers)
        {
            if (entry.Layer.IsBand && ShadowOf(entry.Glyph, out var offset) is { W: > 0 } color)
            {
                Draw(entry.Glyph, entry.Layer with { X = entry.Layer.X + offset.X, Y = offset.Y, IsBand = false }, color);
            }
        }

        Rules(asShadows: true);
    }

    // The shadow effect asks for a shadow, so it shows even where the message's own is switched off.
    private Vector4 ShadowOf(int cluster, out Vector2 offset)
    {
        var style = _shown.Chain.Glyphs.Shadows?[cluster];
        var color = _posed[cluster].Color;
        offset = new Vector2(ShadowOffset * _shown.Layout.Clusters[cluster].Size) + (style?.Offset ?? default);

        // Between an outline and a glow, only slivers of a shadow would show.
        if (style is null && (!_shown.Settings.Shadow || _posed[cluster] is { HasOutline: true, Halo: not null }))
        {
            return default;
        }

        // Nearly black text is read by its shadow, which is pale and lasts as long as the glyph does.
        // Any other thins faster than its glyph, or it would show through a fading one.
        var tint = color.AsVector3();
        var alpha = color.W * (style?.Alpha ?? 1);
        if (style?.Color is null && Vector3.Dot(tint, new(0.3f, 0.55f, 0.15f)) < DarkText)
        {
            return new(Vector3.Min(new Vector3(0.6f) + tint, Vector3.One), alpha);
        }

        // Black under a glow looks like dirt, so there the shadow is a deep shade of the glow.
        var shade = _posed[cluster].Halo * GlowingShade ?? tint * ShadowShade;
        return new(style?.Color ?? shade, alpha * color.W);
    }

    private ColorSweep? SweepOf(int cluster)
    {
        var layout = _shown.Layout;
        return layout.PixelsPerUnit * layout.Clusters[cluster].Size > SmallText
            ? ColorSweep.Of(cluster, layout.Clusters, _shown.Chain.Glyphs, _posed[cluster].Color.W)
            : null;
    }

    private void Draw(int index, in GlyphLayer layer, Vector4 color, in ColorSweep? sweep = null)
    {
        ref var posed = ref _posed[index];
        ref var cluster = ref _shown.Layout.Clusters[index];
        var top = Math.Max(posed.Top, PosedCluster.TopOf(layer.MaskTop, cluster));
        var bottom = Math.Min(posed.Bottom, PosedCluster.BottomOf(layer.MaskBottom, cluster));
        for (var i = 0; i < (posed.Substitute is null ? cluster.GlyphCount : 1); i++)
        {
            var glyph = posed.Substitute ?? _shown.Layout.Glyphs[cluster.FirstGlyph + i];
            var at = new Placement(
                posed.At.ToScreen(new(glyph.X + layer.X, glyph.Y + layer.Y)),
                posed.At.Right * glyph.Scale,
                posed.At.Scale * glyph.Scale);
            var pen = new Pen(at, glyph.Scale, (top - glyph.Y) / glyph.Scale, (bottom - glyph.Y) / glyph.Scale);
            if (layer.Glow > 0)
            {
                quads.Halo(glyph.Shape, pen, color, layer.Glow / glyph.Scale, layer.Falloff > 0 ? layer.Falloff : 2);
            }
            else if (glyph.Shape.IsPicture && !(layer.Grow > 0))
            {
                var keepsItsColors = layer.IsBand && !glyph.Shape.Source.IsTinted;
                quads.Picture(glyph.Shape, pen, Pixel.Pack(keepsItsColors ? new Vector4(1, 1, 1, color.W) : color));
            }
            else if (sweep.HasValue)
            {
                quads.Field(glyph, pen, sweep.Value, Math.Max(1, MaxStrips / _count));
            }
            else
            {
                quads.Field(glyph.Shape, pen, Pixel.Pack(color), layer.Grow > 0 ? layer.Grow / glyph.Scale : 0);
            }
        }
    }

    private void Rules(bool asShadows)
    {
        var layout = _shown.Layout;
        var spans = layout.Message.Spans;
        for (var span = 0; span < spans.Length; span++)
        {
            var style = spans[span].Style;
            if (!style.Underline && !style.Strikethrough)
            {
                continue;
            }

            for (var i = layout.SpanStarts[span]; i < Math.Min(_count, layout.SpanStarts[span + 1]); i++)
            {
                var offset = Vector2.Zero;
                var color = Pixel.Pack(asShadows ? ShadowOf(i, out offset) : _posed[i].Color);
                Rule(i, TextMetrics.UnderlineTop, offset, style.Underline ? color : 0);
                Rule(i, TextMetrics.StrikeTop, offset, style.Strikethrough ? color : 0);
            }
        }
    }

    // A rule is one box a cluster. Their edges rest on whole pixels, so that no seam shows between them.
    private void Rule(int index, float top, Vector2 offset, uint color)
    {
        ref var cluster = ref _shown.Layout.Clusters[index];
        var line = _shown.Layout.Lines[cluster.Line];
        var pixels = _shown.Layout.PixelsPerUnit;
        var cell = new Vector2(cluster.X, cluster.Y);
        top = cluster.Down(top);
        var from = Vector2.Round((new Vector2(Math.Max(cluster.X, line.X), cluster.Y + top) + offset) * pixels);
        var right = MathF.Round((Math.Min(cluster.X + cluster.Width, line.X + line.Width) + offset.X) * pixels);
        var to = new Vector2(right, from.Y + Math.Max(1, MathF.Round(TextMetrics.RuleThickness * cluster.Size * pixels)));
        if (color != 0 && top >= _posed[index].Top && top < _posed[index].Bottom)
        {
            quads.Box(_posed[index].At, new((from / pixels) - cell, (to / pixels) - cell), color, color);
        }
    }
}
