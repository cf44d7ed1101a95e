using System.Drawing;
using Embers.Text;

namespace Embers.Render;

/// <summary>One of a pack's images, with its animation if it has one.</summary>
internal sealed record ImageLayer(Bitmap Image, Animation? Animation = null);

/// <summary>
/// Images on top of each other, as two shapes: fitted to an icon's square, and whole, a logical pixel to each of the first one's
/// own. A shape's id is one of those two, plus twice the tick of the animation.
/// </summary>
internal sealed class ImageSource(params ImageLayer[] layers) : ShapeSource
{
    public const int AsIcon = 0;
    public const int AsTexture = 1;

    /// <summary>
    /// A texture is stretched to any size, so a small one is first enlarged to about this, to keep its pixels square.
    /// </summary>
    private const int TextureSide = 512;

    /// <summary>The longest animation sets the pace for all the layers.</summary>
    private readonly Animation? _pace = layers.Select(layer => layer.Animation).MaxBy(animation => animation?.Ticks);

    public override bool IsPicture => true;

    public override int FrameOf(int id, double seconds)
    {
        // The nudge keeps an instant that is exactly on a tick from being rounded down to the one before.
        var tick = (long)((seconds * 1000 / Duration.MillisecondsPerTick) + 1e-6);
        return _pace is null ? id : (id % 2) + (2 * _pace.Settle(Math.Max(0, tick)));
    }

    public override RectangleF Bounds(int id)
    {
        var part = Part(layers[0], id);
        if (!IsIcon(id))
        {
            return new RectangleF(default, part);
        }

        var size = (SizeF)part * (TextMetrics.IconSize / Math.Max(part.Width, part.Height));
        return new RectangleF(
            (TextMetrics.IconSize - size.Width) / 2, (TextMetrics.IconSize - size.Height) / 2, size.Width, size.Height);
    }

    // Enlarging by a whole number keeps pixel art even.
    public override Size PictureSize(int id, int texelsPerUnit)
    {
        var part = Part(layers[0], id);
        var side = Math.Max(part.Width, part.Height);
        if (!IsIcon(id))
        {
            return part * Math.Max(1, TextureSide / side);
        }

        var wanted = (int)TextMetrics.IconSize * texelsPerUnit;
        return wanted >= side ? part * ((wanted + side - 1) / side) : base.PictureSize(id, texelsPerUnit);
    }

    public override Bitmap Rasterize(int id, Size size)
    {
        var picture = Draw(layers[0], id, size);
        foreach (var layer in layers.Skip(1))
        {
            picture.Cover(Draw(layer, id, size));
        }

        return picture;
    }

    private static bool IsIcon(int id) => id % 2 == AsIcon;

    private static Bitmap Draw(ImageLayer layer, int id, Size size) =>
        layer.Animation?.Draw(layer.Image, id / 2, size) ?? layer.Image.Resize(new(default, Part(layer, id)), size);

    // An icon that is a column of three or more squares is an animation that has lost its .mcmeta, and shows the first.
    private static Size Part(ImageLayer layer, int id)
    {
        var image = layer.Image;
        var isColumn = IsIcon(id) && image.Height % image.Width == 0 && image.Height > 2 * image.Width;
        return layer.Animation?.FrameSize ?? new(image.Width, isColumn ? image.Width : image.Height);
    }
}
