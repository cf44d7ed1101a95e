using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Embers.Actors;
using Embers.Render;
using Embers.Text;
using SkiaSharp;

namespace Embers.AspNetCore;

/// <summary>
/// The files that the server's own renderer would draw with, under ids. An id is only ever looked up in this list, and never
/// made into a path, and nothing that a browser is told names a folder of this machine.
/// </summary>
internal sealed class ServedAssets(MarkupOptions markup)
{
    private const int BlockSize = 256;
    private const int Blocks = 0x110000 / BlockSize;
    private const int MostPastVersions = 64;

    private readonly Lazy<InstalledFont[]> _fonts = new(ListFonts);
    private readonly ConcurrentDictionary<int, FontCoverage[]> _coverage = [];
    private readonly Queue<string> _pastVersions = [];
    private readonly Lock _gate = new();
    private Edition? _edition;

    public ServedFile Listing => Current.Listing;

    public ServedLines Lines => Current.Lines;

    private Edition Current
    {
        get
        {
            lock (_gate)
            {
                var index = markup.Assets?.Index ?? PackIndex.Empty;
                if (_edition?.Index != index)
                {
                    Retire(_edition);
                    _edition = List(index);
                }

                return _edition;
            }
        }
    }

    public ServedFile? Find(string id) => Current.Files.GetValueOrDefault(id);

    public ServedFont? Font(string id) => Current.Fonts.GetValueOrDefault(id);

    /// <exception cref="EmbersException">A number is no block of Unicode.</exception>
    public CoverageBody Coverage(int[] blocks) => new(Array.ConvertAll(blocks, block => block is >= 0 and < Blocks
        ? _coverage.GetOrAdd(block, CoverageOf)
        : throw new EmbersException($"There is no block {block}. The last is {Blocks - 1}.")));

    /// <summary>
    /// Ends when the packs are no longer as in a listing. A version that this node never had is taken for the present one, since
    /// the copies of a pack on two nodes have different times, and a viewer that asked each in turn would never rest.
    /// </summary>
    public Task ChangeFrom(string version)
    {
        lock (_gate)
        {
            var next = markup.Assets?.NextChange ?? new TaskCompletionSource().Task;
            return Current.Version != version && _pastVersions.Contains(version) ? Task.CompletedTask : next;
        }
    }

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 8);

    private static string VersionOf(string path) =>
        new FileInfo(path) is { Exists: true } file ? Hash($"{file.Length:x} {file.LastWriteTimeUtc.Ticks:x}") : "";

    // The cause of a failure names the file's place on this machine, which is not a player's business.
    private static byte[] Read(PackFile file, string name)
    {
        try
        {
            return file.Read();
        }
        catch (EmbersException)
        {
            throw new RefusedException(new Refused(RefusalReason.NotFound, $"{name} cannot be read. 'embers check' says why."));
        }
    }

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
                    var served = new ServedFont(name, () => SKData.Create(path) ?? SKData.Empty);
                    return new InstalledFont(path, listed, served, face);
                })),
        ];
    }

    private void Retire(Edition? edition)
    {
        if (edition is not null)
        {
            _pastVersions.Enqueue(edition.Version);
        }

        if (_pastVersions.Count > MostPastVersions)
        {
            _pastVersions.Dequeue();
        }
    }

    private Edition List(PackIndex index)
    {
        var fonts = _fonts.Value.ToDictionary(font => font.Listed.Id, font => font.Served);
        Dictionary<string, ServedFile> files = [];
        List<ListedPackFile> listed = [];
        foreach (var file in index.Files.Where(file => file.Kind is not (AssetKind.Preset or AssetKind.Language)))
        {
            // Several packs may have a file of one name.
            var name = $"assets/{file.Namespace}/{file.Path}";
            var id = Hash(name);
            while (files.ContainsKey(id) || fonts.ContainsKey(id))
            {
                id = Hash(id);
            }

            if (file.Kind == AssetKind.Font)
            {
                fonts[id] = new ServedFont(name, () => SKData.CreateCopy(Read(file, name)), () => Read(file, name));
            }
            else
            {
                files[id] = new ServedFile(() => Read(file, name));
            }

            listed.Add(new(id, VersionOf(file.Source), file.Namespace, file.Path, file.Kind.ToString()));
        }

        var version = Hash(string.Concat(index.Files.Select(file => $"{file.Namespace}/{file.Path} {VersionOf(file.Source)}")));
        var defaultPath = SystemFonts.Installed.PathCovering('a', inColor: false);
        var defaultFont = Array.Find(_fonts.Value, font => font.Path == defaultPath)?.Listed.Id;
        var listing = new AssetListing([.. _fonts.Value.Select(font => font.Listed)], [.. listed], defaultFont, version);
        return new Edition(index, version, ServedFile.Json(() => listing), files, fonts, new ServedLines(index, markup));
    }

    private FontCoverage[] CoverageOf(int block)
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

        return [.. fonts];
    }

    private sealed record InstalledFont(string Path, ListedFont Listed, ServedFont Served, Lazy<FontFace> Face);

    /// <summary>The files as they are while the packs stay the same.</summary>
    private sealed record Edition(
        PackIndex Index,
        string Version,
        ServedFile Listing,
        Dictionary<string, ServedFile> Files,
        Dictionary<string, ServedFont> Fonts,
        ServedLines Lines);
}
