using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using HarfBuzzSharp;
using SkiaSharp;
using static Embers.AspNetCore.HarfBuzzSubset;

namespace Embers.AspNetCore;

/// <summary>A font with only some of another's glyphs.</summary>
/// <param name="File">An OpenType file.</param>
/// <param name="OriginalGlyphs">For each of its glyphs, the id in the whole font. It is empty if the ids are unchanged.</param>
internal sealed record FontPiece(byte[] File, ushort[] OriginalGlyphs)
{
    /// <summary>As it is sent: the number of ids in four bytes, each id in two, all little-endian, and then the file.</summary>
    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(OriginalGlyphs.Length);
        Array.ForEach(OriginalGlyphs, writer.Write);
        writer.Write(File);
        return bytes.ToArray();
    }
}

/// <summary>
/// One face of a font file, from which pieces are cut that shape their text as the whole does. Safe across threads.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Requests share it while its pack is replaced, so finalizers free it.")]
internal sealed class FontCutter
{
    private const int MostFaces = 64;

    private readonly Face _face;
    private readonly Font _font;
    private readonly bool _isInCollection;

    private FontCutter(Face face, bool isInCollection)
    {
        _face = face;
        _font = new Font(face);
        _isInCollection = isInCollection;
    }

    /// <summary>Apple's tables substitute glyphs that the subsetter does not know of.</summary>
    public bool LosesShaping => HasTable("morx") && !HasTable("GSUB");

    /// <summary>Each face of a file. Bytes that are no font have none.</summary>
    public static FontCutter[] Open(SKData data)
    {
        using var blob = new Blob(data.Data, (int)data.Size, MemoryMode.ReadOnly, () => GC.KeepAlive(data));
        var count = Math.Min(blob.FaceCount, MostFaces);
        return [.. Enumerable.Range(0, count).Select(index => new FontCutter(new Face(blob, index), count > 1))];
    }

    /// <summary>What a renderer needs to choose this face, with no glyph of it.</summary>
    public FaceDescription Describe()
    {
        string[] wanted = _isInCollection ? ["fvar", "name"] : ["fvar"];
        var tables = _face.Tables.Distinct().ToDictionary(tag => $"{tag}", tag => wanted.Contains($"{tag}") ? Table(tag) : []);
        List<int> runs = [];
        var end = 0;
        foreach (var character in Characters())
        {
            if (character > end || runs.Count == 0)
            {
                runs.AddRange([character - end, 0]);
            }

            runs[^1]++;
            end = character + 1;
        }

        return new FaceDescription(_face.UnitsPerEm, tables, [.. runs]);
    }

    /// <summary>The glyphs that text of these characters can need, or null if the subsetter cannot cut this font.</summary>
    public FontPiece? Cut(IReadOnlyCollection<int> characters)
    {
        var input = CreateInput();
        try
        {
            foreach (var character in ShapingClosure.Of(characters, HasTable("GSUB")))
            {
                Add(CharactersOf(input), (uint)character);
            }

            // An older font kerns by a table that names glyphs by id, and that the subsetter would drop.
            var keepsIds = HasTable("kern") && !_face.Tables.Any(KernsByFeature);
            if (keepsIds)
            {
                Remove(SetOf(input, TablesToDrop), Tag.Parse("kern"));
                Add(SetOf(input, TablesToCopy), Tag.Parse("kern"));
            }

            SetFlags(input, NoHinting | Desubroutinize | KeepMissingGlyphOutline | (keepsIds ? RetainGlyphIds : 0));
            return Run(CreatePlan(_face.Handle, input), characters, keepsIds);
        }
        finally
        {
            DestroyInput(input);
            GC.KeepAlive(_face);
        }
    }

    private static byte[] BytesOf(nint face)
    {
        var blob = BlobOf(face);
        var data = DataOf(blob, out var length);
        var bytes = new byte[length];
        if (length > 0)
        {
            Marshal.Copy(data, bytes, 0, bytes.Length);
        }

        DestroyBlob(blob);
        return bytes;
    }

    private FontPiece? Run(nint plan, IReadOnlyCollection<int> characters, bool keepsIds)
    {
        var cut = plan == 0 ? 0 : Execute(plan);
        try
        {
            var file = cut == 0 ? [] : BytesOf(cut);
            using var data = SKData.CreateCopy(file);
            using var blob = new Blob(data.Data, (int)data.Size, MemoryMode.ReadOnly);
            using var face = new Face(blob, 0);
            using var font = new Font(face);

            // A font in a symbol encoding loses its characters.
            var covered = characters.Where(each => _font.TryGetNominalGlyph(each, out _));
            if (cut == 0 || !covered.All(each => font.TryGetNominalGlyph(each, out _)))
            {
                return null;
            }

            var originals = OriginalGlyphsOf(plan);
            var glyphs = Enumerable.Range(0, keepsIds ? 0 : face.GlyphCount).Select(glyph => (ushort)Get(originals, (uint)glyph));
            return new FontPiece(file, [.. glyphs]);
        }
        finally
        {
            DestroyFace(cut);
            DestroyPlan(plan);
        }
    }

    // The shaper also gives a symbol font's U+F041 for "A", so the first block is tried whole.
    private IEnumerable<int> Characters()
    {
        List<int> listed = [.. Enumerable.Range(0, 256)];
        var set = CreateSet();
        CollectCharacters(_face.Handle, set);
        for (var character = 255u; Next(set, ref character) != 0;)
        {
            listed.Add((int)character);
        }

        DestroySet(set);
        return listed.Where(character => _font.TryGetNominalGlyph(character, out var glyph) && glyph != 0);
    }

    private bool KernsByFeature(Tag table) => $"{table}" == "GPOS" && Table(table).AsSpan().IndexOf("kern"u8) >= 0;

    private bool HasTable(string tag) => _face.Tables.Contains(Tag.Parse(tag));

    private byte[] Table(Tag tag)
    {
        using var table = _face.ReferenceTable(tag);
        return table.AsSpan().ToArray();
    }
}
