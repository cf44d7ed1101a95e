using Embers.Render;
using static Embers.Render.DrawListMesh;

namespace Embers.Native;

/// <summary>Lays a draw list out for C, and remembers what the game's two textures hold.</summary>
internal sealed class MeshWriter
{
    private const int NoTexture = -1;

    private readonly TextureCopy?[] _copies = new TextureCopy?[2];
    private readonly List<(TextureRows Rows, bool IsNew)> _changes = [];
    private readonly PinnedBuffer<byte> _texels = new();
    private readonly PinnedBuffer<Upload> _uploads = new();
    private readonly PinnedBuffer<DrawVertex> _vertices = new();
    private readonly PinnedBuffer<int> _indices = new();
    private readonly PinnedBuffer<Batch> _batches = new();

    public Mesh Write(DrawList list)
    {
        _changes.Clear();
        var batches = _batches.Take(list.Batches.Length);
        for (var i = 0; i < batches.Length; i++)
        {
            var (kind, texture, start, count) = list.Batches[i];
            var slot = texture is null ? NoTexture : NoteChanges(texture);
            batches[i] = new Batch(kind, slot, start * IndicesPerQuad, count * IndicesPerQuad);
        }

        WriteUploads();
        var vertices = list.WriteVertices(_vertices.Take(list.Quads.Length * VerticesPerQuad));
        var indices = list.WriteIndices(_indices.Take(list.Quads.Length * IndicesPerQuad));
        return new Mesh(
            _uploads.Address, _vertices.Address, _indices.Address, _batches.Address,
            _changes.Count, vertices, indices, batches.Length);
    }

    public void ForgetTextures() => Array.Clear(_copies);

    // A frame with no backdrop has one texture of each format. They are other objects after packs have been loaded.
    private static int SlotOf(DrawTexture texture) => texture.IsColor ? 1 : 0;

    private int NoteChanges(DrawTexture texture)
    {
        ref var copy = ref _copies[SlotOf(texture)];
        if (copy?.Texture != texture)
        {
            copy = new TextureCopy(texture);
        }

        for (var isNew = copy.TryGrow(); copy.TryTakeChange(out var rows); isNew = false)
        {
            _changes.Add((rows, isNew));
        }

        return SlotOf(texture);
    }

    // The rows are copied, since the atlas may move or change before the game has read them.
    private void WriteUploads()
    {
        var texels = _texels.Take(_changes.Count == 0 ? 0 : _changes.Sum(change => change.Rows.Pixels.Length));
        var uploads = _uploads.Take(_changes.Count);
        var offset = 0;
        for (var i = 0; i < uploads.Length; i++)
        {
            var (rows, isNew) = _changes[i];
            var slot = SlotOf(rows.Texture);
            rows.Pixels.CopyTo(texels[offset..]);
            uploads[i] = new Upload(
                slot, isNew ? 1 : 0, rows.Texture.Width, rows.Texture.Height, _copies[slot]!.Layers,
                rows.Layer, rows.First, rows.Count, _texels.Address + offset);
            offset += rows.Pixels.Length;
        }
    }
}
