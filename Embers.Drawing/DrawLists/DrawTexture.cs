namespace Embers.Render;

/// <summary>
/// A texture array that quads sample. Keep one copy for each instance, and upload a layer again when its version changes.
/// </summary>
public sealed class DrawTexture
{
    private readonly List<AtlasPage> _pages = [];
    private readonly byte[]? _picture;

    /// <summary>The atlas's pages of one kind, each of which becomes a layer when it is first drawn from.</summary>
    internal DrawTexture(bool isColor)
    {
        Width = AtlasPage.Size;
        Height = AtlasPage.Size;
        IsColor = isColor;
    }

    internal DrawTexture(int width, int height, byte[] colors)
    {
        Width = width;
        Height = height;
        IsColor = true;
        _picture = colors;
    }

    /// <summary>The width in texels.</summary>
    public int Width { get; }

    /// <summary>The height in texels.</summary>
    public int Height { get; }

    /// <summary>How many layers it has. The number only grows.</summary>
    public int Layers => _picture is null ? _pages.Count : 1;

    /// <summary>Whether a texel is four bytes of premultiplied RGBA, and not one byte of distance.</summary>
    public bool IsColor { get; }

    /// <summary>A layer's texels, row by row from the top, with no padding.</summary>
    public ReadOnlySpan<byte> PixelsOf(int layer) => _picture ?? _pages[layer].Pixels;

    /// <summary>Grows from 1 whenever a layer's texels change.</summary>
    public int VersionOf(int layer) => _picture is null ? _pages[layer].Version : 1;

    /// <summary>The rows that a copy of a layer lacks, if it was made at this version. Version 0 is no copy.</summary>
    public (int First, int Count) RowsChangedSince(int layer, int version) =>
        _picture is null ? _pages[layer].RowsChangedSince(version) : (0, version == 0 ? Height : 0);

    internal int LayerOf(AtlasPage page)
    {
        for (var layer = 0; layer < _pages.Count; layer++)
        {
            if (_pages[layer] == page)
            {
                return layer;
            }
        }

        _pages.Add(page);
        return _pages.Count - 1;
    }
}
