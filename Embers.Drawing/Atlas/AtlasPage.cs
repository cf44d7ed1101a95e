using System.Drawing;

namespace Embers.Render;

/// <summary>One square texture of the atlas, filled shelf by shelf.</summary>
internal sealed class AtlasPage(bool isColor)
{
    public const int Size = 1024;

    /// <summary>Shelves come in steps of this height, so that glyphs of about one size share them.</summary>
    private const int ShelfStep = 8;

    private readonly int[] _rowVersions = new int[Size];
    private readonly Point?[] _openShelves = new Point?[(Size / ShelfStep) + 1];
    private int _bottom;

    /// <summary>Whether a texel is four bytes of premultiplied RGBA, and not one byte of distance.</summary>
    public bool IsColor => isColor;

    public byte[] Pixels { get; } = new byte[Size * Size * (isColor ? 4 : 1)];

    /// <summary>Grows with every change, from 0.</summary>
    public int Version { get; private set; }

    public bool IsEmpty => _bottom == 0;

    /// <summary>The last frame that drew from it.</summary>
    public long UsedIn { get; set; }

    /// <summary>The texels that a box of this size takes out of a page, with its share of the shelf's unusable end.</summary>
    public static int Cost(Size size) => Size / (Size / size.Width) * (Size / (Size / ShelfHeight(size)));

    /// <summary>The rows that a copy made at <paramref name="version"/> lacks.</summary>
    public (int First, int Count) RowsChangedSince(int version)
    {
        var first = _rowVersions.AsSpan().IndexOfAnyInRange(version + 1, int.MaxValue);
        return first < 0 ? (0, 0) : (first, _rowVersions.AsSpan().LastIndexOfAnyInRange(version + 1, int.MaxValue) - first + 1);
    }

    /// <summary>Sets a box aside, which the caller must fill whole, or gives null if there is no room.</summary>
    public Point? Reserve(Size size)
    {
        var height = ShelfHeight(size);
        ref var shelf = ref _openShelves[height / ShelfStep];
        if (shelf is not { } at || at.X + size.Width > Size)
        {
            if (_bottom + height > Size)
            {
                return null;
            }

            at = new Point(0, _bottom);
            _bottom += height;
        }

        shelf = at with { X = at.X + size.Width };
        Version++;
        _rowVersions.AsSpan(at.Y, size.Height).Fill(Version);
        return at;
    }

    public void Clear()
    {
        Array.Clear(_openShelves);
        _bottom = 0;
    }

    private static int ShelfHeight(Size size) => (size.Height + ShelfStep - 1) / ShelfStep * ShelfStep;
}
