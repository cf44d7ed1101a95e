using System.Numerics;

namespace Embers.Render;

/// <summary>
/// Keeps a translucent outline even. Each letter's outline is a quad of its own, so where two overlap, a fading word would be
/// blended twice, in blotches. Blending the word as a whole would need a second render target in every back end. Instead, each
/// row of pixels is cut at a point where both outlines are equally solid, and each letter keeps its own side. Rows with the same
/// cuts make one quad, so a letter takes only a few. Letters that are turned are left whole.
/// </summary>
internal sealed class OutlineSeams(DrawList list, DrawTexture fields)
{
    /// <summary>What one pass of a message may spend on this, which is a few hundred letters.</summary>
    private const int MostRows = 1 << 14;

    private Letter _last = new();
    private Letter _next = new();
    private bool _isHolding;
    private int _rowsLeft = MostRows;

    /// <summary>Adds an outline. It may be held back until the next one is known, so end the pass after the last.</summary>
    public void Add(in Quad quad)
    {
        var isUpright = quad is { Across: { X: > 0, Y: 0 }, Down: { X: 0, Y: > 0 } };
        var rows = Rows(quad);
        if (quad.Color >> 24 == 255 || !isUpright || rows.Count <= 0 || rows.Count > _rowsLeft)
        {
            Flush();
            list.Add(QuadKind.Field, fields, quad);
            return;
        }

        _rowsLeft -= rows.Count;
        _next.Reset(quad, rows.First, rows.Count);

        // A cut in the stronger of two outlines would show as a notch.
        if (_isHolding && Math.Abs((int)(quad.Color >> 24) - (int)(_last.Quad.Color >> 24)) <= 8)
        {
            var isRightwards = quad.Origin.X >= _last.Quad.Origin.X;
            Cut(isRightwards ? _last : _next, isRightwards ? _next : _last);
        }

        Flush();
        (_last, _next) = (_next, _last);
        _isHolding = true;
    }

    public void EndPass()
    {
        Flush();
        _rowsLeft = MostRows;
    }

    /// <summary>Adds the outline that is held back, so that something else can be drawn over it.</summary>
    public void Flush()
    {
        if (!_isHolding)
        {
            return;
        }

        _isHolding = false;
        var cuts = _last.Cuts;
        for (int first = 0, end = 1; first < cuts.Length; end++)
        {
            if (end == cuts.Length || cuts[end] != cuts[first])
            {
                AddPart(_last.Quad, cuts[first], _last.FirstRow + first, _last.FirstRow + end);
                first = end;
            }
        }
    }

    private static int FirstCentreFrom(float edge, int most) => (int)Math.Clamp(MathF.Ceiling(edge - 0.5f), 0, most);

    private (int First, int Count) Rows(in Quad quad)
    {
        var first = FirstCentreFrom(quad.Origin.Y, list.Height);
        return (first, FirstCentreFrom(quad.Origin.Y + quad.Down.Y, list.Height) - first);
    }

    private void Cut(Letter left, Letter right)
    {
        var from = FirstCentreFrom(right.Quad.Origin.X, list.Width);
        var to = FirstCentreFrom(left.Quad.Origin.X + left.Quad.Across.X, list.Width);

        // A mark lies within its letter, and has no side of its own.
        if (from >= to || right.Quad.Origin.X + right.Quad.Across.X <= left.Quad.Origin.X + left.Quad.Across.X)
        {
            return;
        }

        var cut = (from + to) / 2;
        for (var y = Math.Max(left.FirstRow, right.FirstRow); y < Math.Min(left.EndRow, right.EndRow); y++)
        {
            while (cut < to && Coverage(left.Quad, cut, y) > Coverage(right.Quad, cut, y))
            {
                cut++;
            }

            while (cut > from && Coverage(right.Quad, cut - 1, y) > Coverage(left.Quad, cut - 1, y))
            {
                cut--;
            }

            // If neither reaches the cut, they do not meet in this row, and either may have ink on the other's side.
            if (Coverage(left.Quad, Math.Max(from, cut - 1), y) > 0 || Coverage(right.Quad, Math.Min(to - 1, cut), y) > 0)
            {
                left.Cuts[y - left.FirstRow].Right = cut;
                right.Cuts[y - right.FirstRow].Left = cut;
            }
        }
    }

    // It counts from a whole texel of the quad's own, so that the result is the same wherever in the atlas the glyph is.
    private float Coverage(in Quad quad, int x, int y)
    {
        var corner = Vector2.Truncate(quad.TexelFrom);
        var at = quad.TexelFrom - corner + TexelsTo(quad, new Vector2(x + 0.5f, y + 0.5f)) - new Vector2(0.5f);
        var whole = new Vector2(MathF.Floor(at.X), MathF.Floor(at.Y));
        var weight = at - whole;
        var texel = Vector2.Clamp(corner + whole, Vector2.Zero, new Vector2(fields.Width - 2, fields.Height - 2));
        var texels = fields.PixelsOf(quad.Layer)[(((int)texel.Y * fields.Width) + (int)texel.X)..];
        var upper = float.Lerp(texels[0], texels[1], weight.X);
        var lower = float.Lerp(texels[fields.Width], texels[fields.Width + 1], weight.X);
        return Math.Clamp((float.Lerp(upper, lower, weight.Y) / 255 * quad.Slope) + quad.Bias, 0, 1);
    }

    private static Vector2 TexelsTo(in Quad quad, Vector2 pixel) =>
        (pixel - quad.Origin) / new Vector2(quad.Across.X, quad.Down.Y) * (quad.TexelTo - quad.TexelFrom);

    private void AddPart(in Quad quad, (int Left, int Right) cuts, int top, int bottom)
    {
        var min = Vector2.Max(quad.Origin, new Vector2(cuts.Left, top));
        var max = Vector2.Min(quad.Origin + quad.Across + quad.Down, new Vector2(cuts.Right, bottom));
        if (max.X > min.X)
        {
            list.Add(QuadKind.Field, fields, quad with
            {
                Origin = min,
                Across = new Vector2(max.X - min.X, 0),
                Down = new Vector2(0, max.Y - min.Y),
                TexelFrom = quad.TexelFrom + Quad.Stepped(TexelsTo(quad, min)),
                TexelTo = quad.TexelFrom + Quad.Stepped(TexelsTo(quad, max)),
            });
        }
    }

    /// <summary>One outline, and for each of its rows the columns between which it is drawn.</summary>
    private sealed class Letter
    {
        private (int Left, int Right)[] _cuts = [];

        public Quad Quad { get; private set; }

        public int FirstRow { get; private set; }

        public int EndRow { get; private set; }

        public Span<(int Left, int Right)> Cuts => _cuts.AsSpan(0, EndRow - FirstRow);

        public void Reset(in Quad quad, int firstRow, int rows)
        {
            Quad = quad;
            FirstRow = firstRow;
            EndRow = firstRow + rows;
            _cuts = _cuts.Length >= rows ? _cuts : new (int, int)[Math.Max(256, 2 * rows)];
            Cuts.Fill((int.MinValue, int.MaxValue));
        }
    }
}
