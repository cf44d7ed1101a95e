namespace Embers.Text;

/// <summary>A panel behind text: a fill that runs from top to bottom, or a texture, and a border.</summary>
public sealed record Background
{
    private static readonly Rgba Smoke = new(0, 0, 0, 0x99);

    /// <summary>The fill at the top.</summary>
    public Rgba From { get; init; } = Smoke;

    /// <summary>The fill at the bottom.</summary>
    public Rgba To { get; init; } = Smoke;

    /// <summary>The border at the top. It is clear unless set.</summary>
    public Rgba BorderStart { get; init; }

    /// <summary>The border at the bottom. It is clear unless set.</summary>
    public Rgba BorderEnd { get; init; }

    /// <summary>The id of a texture in an asset pack, such as <c>mypack:textures/gui/scroll.png</c>, drawn as the fill.</summary>
    public string? Texture { get; init; }

    /// <summary>How the texture fills the panel.</summary>
    public TextureFit Fit { get; init; }

    /// <summary>Logical pixels between the text and the panel's edge, or null for the renderer's own choice.</summary>
    public float? Padding { get; init; }

    /// <summary>
    /// Above 0, the texture is a nine-slice frame: this many texels at each edge keep their size, a logical pixel each.
    /// </summary>
    public float Slice { get; init; }

    /// <summary>A panel of one colour.</summary>
    public static Background Solid(Rgba color) => new() { From = color, To = color };
}

/// <summary>How a texture fills a panel of another shape.</summary>
public enum TextureFit
{
    /// <summary>All of it shows, out of proportion.</summary>
    Stretch,

    /// <summary>It keeps its proportions and loses its edges.</summary>
    Crop,
}
