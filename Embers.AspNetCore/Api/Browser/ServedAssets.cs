using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Embers.Actors;
using Embers.Render;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// The files that the server's own renderer would draw with, under ids. An id is only ever looked up in this list, and never
/// made into a path, and nothing that a browser is told names a folder of this machine.
/// </summary>
internal sealed class ServedAssets(AssetPacks? packs)
{
    private const int BlockSize = 256;
    private const int Blocks = 0x110000 / BlockSize;

    private readonly Lazy<InstalledFont[]> _fonts = new(ListFonts);
    private readonly ConcurrentDictionary<int, ServedFile> _coverage = [];
    private readonly Lock _gate = new();
    private Edition? _edition;

    public ServedFile Listing => Current.Listing;

    private Edition Current
    {
        get
        {
            lock (_gate)
            {
                var index = packs?.Index ?? PackIndex.Empty;
                if (_edition?.Index != index)
                {
                    _edition = List(index);
                }

                return _edition;
            }
        }
    }

    public ServedFile? Find(string id) => Current.Files.GetValueOrDefault(id);

    public ServedFile? Coverage(int block) =>
        block is >= 0 and < Blocks ? _coverage.GetOrAdd(block, number => Json(() => CoverageOf(number))) : null;

    private static ServedFile Json<T>(Func<T> make) =>
        new(() => JsonSerializer.SerializeToUtf8Bytes(make(), JsonSerializerOptions.Web), "application/json");

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 8);

    private static string VersionOf(string path) =>
        new FileInfo(path) is { Exists: true } file ? Hash($"{file.Length:x} {file.LastWriteTimeUtc.Ticks:x}") : "";

    // The cause of a failure names the file's place on this machine, which is not a player's business.
    private static ServedFile Contents(string name, Func<byte[]> read) => new(() =>
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is EmbersException or IOException or UnauthorizedAccessException)
        {
            throw new RefusedException(new Refused(RefusalReason.NotFound, $"{name} cannot be read. 'embers check' says why."));
        }
    });

    // A browser must put the fonts in the same order and find the same neighbours, so each folder becomes a number.
    private static InstalledFont[] ListFonts()
    {
        var files = Platform.Current.InstalledFonts;
        return
        [
            .. files.Paths.Distinct().Order(StringComparer.Ordinal).GroupBy(Path.GetDirectoryName).SelectMany((folder, number) =>
                folder.Select(path =>
                {
                    var name = FormattableString.Invariant($"{number:D4}/{Path.GetFileName(path)}");
                    var listed = new ListedFont(Hash(name), VersionOf(path), name);
                    var face = new Lazy<FontFace>(() => FontFace.Of(files.Open(path)));
                    return new InstalledFont(path, listed, Contents(name, () => files.Read(path)), face);
                })),
        ];
    }

    private Edition List(PackIndex index)
    {
        var files = _fonts.Value.ToDictionary(font => font.Listed.Id, font => font.Contents);
        List<ListedPackFile> listed = [];
        foreach (var file in index.Files.Where(file => file.Kind != AssetKind.Preset))
        {
            // Several packs may have a file of one name.
            var name = $"assets/{file.Namespace}/{file.Path}";
            var id = Hash(name);
            while (!files.TryAdd(id, Contents(name, file.Read)))
            {
                id = Hash(id);
            }

            listed.Add(new(id, VersionOf(file.Source), file.Namespace, file.Path, file.Kind.ToString()));
        }

        var defaultPath = SystemFonts.Installed.PathCovering('a', inColor: false);
        var defaultFont = Array.Find(_fonts.Value, font => font.Path == defaultPath)?.Listed.Id;
        var listing = new AssetListing([.. _fonts.Value.Select(font => font.Listed)], [.. listed], defaultFont);
        return new Edition(index, Json(() => listing), files);
    }

    private CoverageBlock CoverageOf(int block)
    {
        List<FontCoverage> fonts = [];
        foreach (var font in _fonts.Value)
        {
            var face = font.Face.Value;
            var bits = new byte[BlockSize / 8];
            for (var place = 0; place < BlockSize; place++)
            {
                bits[place / 8] |= (byte)(face.Covers((block * BlockSize) + place) ? 1 << (place % 8) : 0);
            }

            if (bits.AsSpan().ContainsAnyExcept((byte)0))
            {
                fonts.Add(new(font.Listed.Id, face.IsColor, bits));
            }
        }

        return new CoverageBlock([.. fonts]);
    }

    private sealed record InstalledFont(string Path, ListedFont Listed, ServedFile Contents, Lazy<FontFace> Face);

    /// <summary>The files as they are while the packs stay the same.</summary>
    private sealed record Edition(PackIndex Index, ServedFile Listing, Dictionary<string, ServedFile> Files);
}
