using System.Numerics;

namespace Embers.Render;

/// <summary>Knows how far a back end's copy of a texture is behind, so that only the rows which changed are uploaded.</summary>
internal sealed class TextureCopy(DrawTexture texture)
{
    private int[] _versions = [];

    public DrawTexture Texture => texture;

    /// <summary>How many layers the copy has room for.</summary>
    public int Layers => _versions.Length;

    /// <summary>True if the copy must be made anew, with <see cref="Layers"/> layers. All its rows are then changes.</summary>
    public bool TryGrow()
    {
        if (Layers >= texture.Layers)
        {
            return false;
        }

        _versions = new int[BitOperations.RoundUpToPowerOf2((uint)texture.Layers)];
        return true;
    }

    /// <summary>Gives the next rows to upload, and counts them as uploaded. False once the copy is up to date.</summary>
    public bool TryTakeChange(out TextureRows rows)
    {
        for (var layer = 0; layer < texture.Layers; layer++)
        {
            if (_versions[layer] != texture.VersionOf(layer))
            {
                var (first, count) = texture.RowsChangedSince(layer, _versions[layer]);
                _versions[layer] = texture.VersionOf(layer);
                rows = new TextureRows(texture, layer, first, count);
                return true;
            }
        }

        rows = default;
        return false;
    }
}

/// <summary>Whole rows of one layer.</summary>
internal readonly record struct TextureRows(DrawTexture Texture, int Layer, int First, int Count)
{
    public ReadOnlySpan<byte> Pixels => Texture.PixelsOf(Layer).Slice(First * RowBytes, Count * RowBytes);

    private int RowBytes => Texture.Width * (Texture.IsColor ? 4 : 1);
}
