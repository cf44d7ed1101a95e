using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Embers.Render;

/// <summary>Hashes each quad with the texels that it covers in place of their address.</summary>
internal static class DrawListHash
{
    public static string Of(DrawList list)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes([list.Width, list.Height]));
        foreach (var batch in list.Batches)
        {
            hash.AppendData(MemoryMarshal.AsBytes([(int)batch.Kind, batch.Count]));
            foreach (var quad in list.Quads.Slice(batch.Start, batch.Count))
            {
                var corner = Vector2.Truncate(quad.TexelFrom);
                var moved = quad with { TexelFrom = quad.TexelFrom - corner, TexelTo = quad.TexelTo - corner, Layer = 0 };
                hash.AppendData(MemoryMarshal.AsBytes([moved]));
                if (batch.Texture is { } texture)
                {
                    AppendTexels(hash, texture, quad);
                }
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static void AppendTexels(IncrementalHash hash, DrawTexture texture, in Quad quad)
    {
        var left = (int)quad.TexelFrom.X;
        var right = (int)MathF.Ceiling(quad.TexelTo.X);
        var bytes = texture.IsColor ? 4 : 1;
        for (var y = (int)quad.TexelFrom.Y; y < quad.TexelTo.Y; y++)
        {
            hash.AppendData(texture.PixelsOf(quad.Layer).Slice(((y * texture.Width) + left) * bytes, (right - left) * bytes));
        }
    }
}
