using System.Drawing;

namespace Embers.Render;

/// <summary>A pack's image, as two shapes: fitted to an icon's square, and whole, a logical pixel to each of its own.</summary>
internal sealed class ImageSource(Bitmap image) : ShapeSource
{
    public const int AsIcon = 0;
    public const int AsTexture = 1;

    /// <summary>
    /// A texture is stretched to any size, so a small one is first enlarged to about this, to keep its pixels square.
    /// </summary>
    private const int TextureSide = 512;

    public override bool IsPicture => true;

    public override RectangleF Bounds(int id)
    {
        var part = Part(id);
        if (id == AsTexture)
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
        var part = Part(id);
        var side = Math.Max(part.Width, part.Height);
        var wanted = (int)TextMetrics.IconSize * texelsPerUnit;
        return id == AsTexture ? part * Math.Max(1, TextureSide / side)
            : wanted >= side ? part * ((wanted + side - 1) / side)
            : base.PictureSize(id, texelsPerUnit);
    }

    public override Bitmap Rasterize(int id, Size size) => image.Resize(new Rectangle(default, Part(id)), size);

    // Minecraft keeps an animated icon as a column of three or more square frames, of which the first is shown.
    private Size Part(int id) =>
        new(
            image.Width,
            id == AsIcon && image.Height % image.Width == 0 && image.Height > 2 * image.Width ? image.Width : image.Height);
}
