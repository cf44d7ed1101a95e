using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Embers.Actors;
using SkiaSharp;

namespace Embers.AspNetCore;

/// <summary>
/// A font file as browsers get it: a description of its faces, and pieces with the glyphs that their text uses.
/// </summary>
internal sealed class ServedFont
{
    /// <summary>The most characters in one piece. A novel in Chinese has about twice as many different ones.</summary>
    public const int MostCharacters = 2048;

    /// <summary>A group's players ask for the same piece at the same moment, so the latest pieces are kept.</summary>
    private const int MostPieces = 256;

    private readonly string _name;
    private readonly Func<byte[]>? _readWhole;
    private readonly Lazy<FontCutter[]> _faces;
    private readonly ConcurrentDictionary<(int Face, string Characters), ServedFile> _pieces = [];

    /// <param name="name">What a refusal calls it.</param>
    /// <param name="open">Gives the file.</param>
    /// <param name="readWhole">Gives it to send whole if it cannot be cut. A system font is never sent whole.</param>
    public ServedFont(string name, Func<SKData> open, Func<byte[]>? readWhole = null)
    {
        _name = name;
        _readWhole = readWhole;
        _faces = new(() => FontCutter.Open(open()), LazyThreadSafetyMode.PublicationOnly);
        Description = ServedFile.Json(() => new FontDescription(Array.ConvertAll(_faces.Value, face => face.Describe())));
    }

    public ServedFile Description { get; }

    /// <summary>Null if there is no such face.</summary>
    public ServedFile? Piece(int face, int[] characters)
    {
        if (_faces.Value.ElementAtOrDefault(face) is not { } cutter)
        {
            return null;
        }

        if (_pieces.Count >= MostPieces)
        {
            _pieces.Clear();
        }

        int[] sorted = [.. characters.Distinct().Order()];
        var key = Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(sorted.AsSpan())));
        return _pieces.GetOrAdd((face, key), _ => new ServedFile(() => Cut(cutter, sorted).ToBytes()));
    }

    private FontPiece Cut(FontCutter cutter, int[] characters)
    {
        var piece = cutter.LosesShaping && _readWhole is not null ? null : cutter.Cut(characters);
        if (piece is null && _readWhole is null)
        {
            var cause = $"Glyphs cannot be cut from {_name}. Put it in a pack.";
            throw new RefusedException(new Refused(RefusalReason.NotFound, cause));
        }

        return piece ?? new FontPiece(_readWhole!(), []);
    }
}
