using System.Drawing;

namespace Embers.Render;

/// <summary>Distance fields and pictures of shapes, made on first use, in a bounded set of pages. For one thread.</summary>
internal sealed class GlyphAtlas
{
    /// <summary>The furthest beyond an edge that a field reaches, in logical pixels.</summary>
    public const float MaxReach = 14;

    private const int MaxPictureDensity = 32;
    private const int TierOfSmallText = 6;

    // A byte holds either fine steps or a long reach. So edges come from dense, narrow fields, and halos from coarse, wide ones.
    // A large glyph's own edge has the narrowest, so that one step of the byte moves it by about a sixteenth of a pixel at most.
    private static readonly (int TexelsPerUnit, float Spread)[] Tiers =
        [(32, 0.125f), (32, 0.375f), (16, 0.25f), (16, 0.75f), (8, 0.5f), (8, 1.25f), (4, 1.5f), (8, 3), (4, 6), (2, MaxReach)];

    private readonly Dictionary<Key, Sprite> _sprites = [];
    private readonly PagePool _fields;
    private readonly PagePool _pictures;
    private long _frame = 1;

    /// <param name="fieldPagesPerFrame">How many pages' worth of fields one frame may draw from.</param>
    /// <param name="colorPagesPerFrame">The same for pictures.</param>
    public GlyphAtlas(int fieldPagesPerFrame = 8, int colorPagesPerFrame = 4)
    {
        _fields = new PagePool(isColor: false, fieldPagesPerFrame);
        _pictures = new PagePool(isColor: true, colorPagesPerFrame);
    }

    public int PageCount => _fields.PageCount + _pictures.PageCount;

    /// <summary>
    /// Changes when sprites from earlier frames stop being valid, which happens only in <see cref="BeginFrame"/>.
    /// </summary>
    public int Generation { get; private set; }

    /// <summary>Whether this frame asked for more than one frame may hold, and so was given some empty sprites.</summary>
    public bool IsOverBudget => _fields.IsSpent || _pictures.IsSpent;

    public void BeginFrame()
    {
        _frame++;
        if (_fields.BeginFrame() | _pictures.BeginFrame())
        {
            Generation++;
            foreach (var (key, sprite) in _sprites)
            {
                if (sprite.Page is not { IsEmpty: false })
                {
                    _sprites.Remove(key);
                }
            }
        }
    }

    /// <summary>The shape's distance field, or a picture's silhouette as one.</summary>
    /// <param name="shape">What to draw.</param>
    /// <param name="pixelsPerUnit">Its size on the screen at rest. An animated size would make a field for every size
    /// passed.</param>
    /// <param name="reach">How far outside the edge distances are needed: 0 for the glyph itself, or a halo's radius.</param>
    public Sprite Field(Shape shape, float pixelsPerUnit, float reach = 0)
    {
        var tier = pixelsPerUnit switch { > 36 => 0, > 12 => 2, > 4 => 4, > 1.5f => 5, _ => TierOfSmallText };

        // One more screen pixel is for the smoothing of the edge.
        var neededSpread = reach + (1 / pixelsPerUnit);
        while (tier < Tiers.Length - 1
            && (Tiers[tier].Spread < neededSpread || (tier == TierOfSmallText && pixelsPerUnit > 1.5f)))
        {
            tier++;
        }

        return Find(new Key(shape.Source, shape.Id, tier), _fields);
    }

    /// <summary>A picture in its own colours, made for this size on the screen, to be sampled bilinearly.</summary>
    public Sprite Picture(Shape shape, float pixelsPerUnit) =>
        Find(new Key(shape.Source, shape.Id, -(int)Math.Clamp(MathF.Ceiling(pixelsPerUnit), 1, MaxPictureDensity)), _pictures);

    private Sprite Find(Key key, PagePool pool)
    {
        if (!_sprites.TryGetValue(key, out var sprite))
        {
            sprite = pool.IsSpent ? null : Make(key);
            if (sprite is null)
            {
                return Sprite.Empty;
            }

            _sprites[key] = sprite;
        }
        else if (sprite.Page is not null && sprite.ChargedIn != _frame && !pool.TryCharge(Footprint(sprite)))
        {
            return Sprite.Empty;
        }

        if (sprite.Page is { } page)
        {
            sprite.ChargedIn = _frame;
            page.UsedIn = _frame;
        }

        return sprite;
    }

    private Sprite? Make(Key key) => key.Variant < 0 ? MakePicture(key, -key.Variant) : MakeField(key);

    private Sprite? MakeField(Key key)
    {
        var (density, spread) = Tiers[key.Variant];
        var outline = key.Source.Trace(key.Id, tolerance: 0.04f / density);
        if (outline.Segments.Count == 0 || !(MathF.Max(outline.Bounds.Width, outline.Bounds.Height) < AtlasPage.Size / 4))
        {
            return Sprite.Empty;
        }

        var area = Cover(outline.Bounds, spread, density);
        while (area.Width > AtlasPage.Size || area.Height > AtlasPage.Size)
        {
            density /= 2;
            area = Cover(outline.Bounds, spread, density);
        }

        if (!_fields.TryCharge(area.Size) || _fields.Reserve(area.Size) is not var (page, at))
        {
            return null;
        }

        DistanceField.Write(outline, density, spread, area, page, at);
        return new Sprite
        {
            Page = page,
            Texels = new Rectangle(at, area.Size),
            Ink = outline.Bounds,
            Left = (float)area.Left / density,
            Top = (float)area.Top / density,
            Right = (float)area.Right / density,
            Bottom = (float)area.Bottom / density,
            Spread = spread,
        };
    }

    private Sprite? MakePicture(Key key, int density)
    {
        var wanted = key.Source.PictureSize(key.Id, density);
        if (wanted.Width <= 0 || wanted.Height <= 0)
        {
            return Sprite.Empty;
        }

        var size = new Size(Math.Min(wanted.Width, AtlasPage.Size - 2), Math.Min(wanted.Height, AtlasPage.Size - 2));
        var framed = size + new Size(2, 2);
        if (!_pictures.TryCharge(framed) || _pictures.Reserve(framed) is not var (page, at))
        {
            return null;
        }

        // The outermost texels are repeated once, so that sampling at the edge reads nothing of a neighbour.
        var bitmap = key.Source.Rasterize(key.Id, size);
        for (var y = 0; y < framed.Height; y++)
        {
            var from = bitmap.Row(Math.Clamp(y - 1, 0, size.Height - 1));
            var to = page.Pixels.AsSpan((((at.Y + y) * AtlasPage.Size) + at.X) * 4, framed.Width * 4);
            from[..4].CopyTo(to);
            from.CopyTo(to[4..]);
            from[^4..].CopyTo(to[^4..]);
        }

        var bounds = key.Source.Bounds(key.Id);
        return new Sprite
        {
            Page = page,
            Texels = new Rectangle(at + new Size(1, 1), size),
            Ink = bounds,
            Left = bounds.Left,
            Top = bounds.Top,
            Right = bounds.Right,
            Bottom = bounds.Bottom,
        };
    }

    private static Size Footprint(Sprite sprite) =>
        sprite.Page!.IsColor ? sprite.Texels.Size + new Size(2, 2) : sprite.Texels.Size;

    // The rim of one texel lies wholly past the spread, so that sampling inside the spread reads nothing of a neighbour.
    private static Rectangle Cover(RectangleF ink, float spread, int density) => Rectangle.FromLTRB(
        (int)MathF.Floor((ink.Left - spread) * density) - 1,
        (int)MathF.Floor((ink.Top - spread) * density) - 1,
        (int)MathF.Ceiling((ink.Right + spread) * density) + 1,
        (int)MathF.Ceiling((ink.Bottom + spread) * density) + 1);

    /// <summary>The variant is a field's tier, or minus a picture's density.</summary>
    private readonly record struct Key(ShapeSource Source, int Id, int Variant);
}
