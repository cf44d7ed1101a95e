using System.Drawing;

namespace Embers.Render;

/// <summary>Something that the atlas can hold: a glyph of a font, an icon or a texture.</summary>
internal readonly record struct Shape(ShapeSource Source, int Id)
{
    /// <summary>Whether it has colours of its own, and so is drawn from <see cref="GlyphAtlas.Picture"/>.</summary>
    public bool IsPicture => Source.IsPicture;

    /// <summary>The shape as it is at a time, which is itself unless it is animated.</summary>
    public Shape At(double seconds) => new(Source, Source.FrameOf(Id, seconds));
}

/// <summary>A shape whose pen is at (X, Y) from the top left of its cluster's cell, drawn Scale times its own size.</summary>
internal readonly record struct PlacedGlyph(Shape Shape, float X, float Y, float Scale = 1);

/// <summary>A font or an image. Its coordinates are logical pixels from the pen, growing right and down.</summary>
internal abstract class ShapeSource
{
    public abstract bool IsPicture { get; }

    /// <summary>Whether its pictures are multiplied by the text's colour, as those of a bitmap font are.</summary>
    public virtual bool IsTinted => false;

    /// <summary>The id of the picture that an animation shows at a time. It has the same bounds.</summary>
    public virtual int FrameOf(int id, double seconds) => id;

    /// <summary>The box that holds all of a picture.</summary>
    public abstract RectangleF Bounds(int id);

    /// <summary>The size in texels at which a picture is best kept, to be shown this large.</summary>
    public virtual Size PictureSize(int id, int texelsPerUnit) => Size.Ceiling(Bounds(id).Size * texelsPerUnit);

    /// <summary>
    /// The shape's edge, true to within the tolerance. Unless a source knows better, it is the picture's silhouette.
    /// </summary>
    public virtual Outline Trace(int id, float tolerance) => Outline.OfSilhouette(this, id);

    /// <summary>The picture's <see cref="Bounds"/> stretched to a size.</summary>
    public abstract Bitmap Rasterize(int id, Size size);
}
