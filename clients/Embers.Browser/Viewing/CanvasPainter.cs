using System.Runtime.InteropServices;
using System.Runtime.InteropServices.JavaScript;
using Embers.Render;

namespace Embers.Browser;

/// <summary>Hands draw lists to the page's WebGL2 painter. Only the rows of a texture that changed are uploaded again.</summary>
internal sealed partial class CanvasPainter(JSObject painter)
{
    private const int NoTexture = -1;

    private readonly List<TextureCopy> _copies = [];
    private readonly List<int> _batches = [];

    public void Paint(DrawList list)
    {
        _batches.Clear();
        foreach (var batch in list.Batches)
        {
            _batches.Add((int)batch.Kind);
            _batches.Add(batch.Texture is { } texture ? BringUpToDate(texture) : NoTexture);
            _batches.Add(batch.Start);
            _batches.Add(batch.Count);
        }

        Paint(painter, Writable(MemoryMarshal.AsBytes(list.Quads)), CollectionsMarshal.AsSpan(_batches));
    }

    /// <summary>For a context that was lost, and its textures with it.</summary>
    public void ForgetTextures() => _copies.Clear();

    // JavaScript can be lent only a writable span. It does not write.
    private static Span<byte> Writable(ReadOnlySpan<byte> bytes) =>
        MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(bytes), bytes.Length);

    [JSImport("painter.allocate", "embers")]
    private static partial void Allocate(JSObject painter, int texture, bool isColor, int width, int height, int layers);

    [JSImport("painter.upload", "embers")]
    private static partial void Upload(
        JSObject painter, int texture, bool isColor, int width, int layer, int firstRow,
        [JSMarshalAs<JSType.MemoryView>] Span<byte> pixels);

    [JSImport("painter.paint", "embers")]
    private static partial void Paint(
        JSObject painter, [JSMarshalAs<JSType.MemoryView>] Span<byte> quads, [JSMarshalAs<JSType.MemoryView>] Span<int> batches);

    private int BringUpToDate(DrawTexture texture)
    {
        var number = NumberOf(texture);
        var copy = _copies[number];
        if (copy.TryGrow())
        {
            Allocate(painter, number, texture.IsColor, texture.Width, texture.Height, copy.Layers);
        }

        while (copy.TryTakeChange(out var rows))
        {
            Upload(painter, number, texture.IsColor, texture.Width, rows.Layer, rows.First, Writable(rows.Pixels));
        }

        return number;
    }

    // With no backdrop, a frame builder has just two textures.
    private int NumberOf(DrawTexture texture)
    {
        for (var number = 0; number < _copies.Count; number++)
        {
            if (_copies[number].Texture == texture)
            {
                return number;
            }
        }

        _copies.Add(new TextureCopy(texture));
        return _copies.Count - 1;
    }
}
