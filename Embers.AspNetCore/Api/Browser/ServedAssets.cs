using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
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
internal sealed class ServedAssets(SeenReplay replay)
{
    private const int BlockSize = 256;
    private const int Blocks = 0x110000 / BlockSize;
    private const int MostPastVersions = 64;

    private readonly Lazy<InstalledFont[]> _fonts = new(ListFonts);
    private readonly ConcurrentDictionary<int, FontCoverage[]> _coverage = [];
    private readonly Queue<string> _pastVersions = [];
    private readonly Lock _gate = new();
    private readonly ConditionalWeakTable<PackVersion, ServedEdition> _past = [];
    private ServedEdition? _edition;

    /// <summary>The files as the packs are now.</summary>
    public ServedEdition Current
    {
        get
        {
            lock (_gate)
            {
                var today = replay.Versions.Today;
                if (_edition?.Packs != today)
                {
                    Retire(_edition);
                    _edition = List(today);
                }

                return _edition;
            }
        }
    }

    /// <summary>The files of one version, which may be of the past.</summary>
    public ServedEdition Of(PackVersion packs) => _past.GetValue(packs, List);

    /// <summary>The installed font at a path of this machine.</summary>
    public InstalledFont Installed(string path) => Array.Find(_fonts.Value, font => font.Path == path)!;

    /// <exception cref="EmbersException">A number is no block of Unicode.</exception>
    public CoverageBody Coverage(int[] blocks) => new(Array.ConvertAll(blocks, block => block is >= 0 and < Blocks
        ? _coverage.GetOrAdd(block, CoverageOf)
        : throw new EmbersException($"There is no block {block}. The last is {Blocks - 1}.")));

    /// <summary>
    /// Ends when the packs are no longer as in a listing. A version that this node never had is taken for the present one, since
    /// two nodes have different packs during a patch, and a viewer that asked each in turn would never rest.
    /// </summary>
    public Task ChangeFrom(string version)
    {
        lock (_gate)
        {
            var next = replay.Options.Assets?.NextChange ?? new TaskCompletionSource().Task;
            return Current.Listed.Version != version && _pastVersions.Contains(version) ? Task.CompletedTask : next;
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

    private void Retire(ServedEdition? edition)
    {
        if (edition is not null)
        {
            _pastVersions.Enqueue(edition.Listed.Version);
        }

        if (_pastVersions.Count > MostPastVersions)
        {
            _pastVersions.Dequeue();
        }
    }

    private ServedEdition List(PackVersion packs)
    {
        var fonts = _fonts.Value.ToDictionary(font => font.Listed.Id, font => font.Served);
        Dictionary<string, ServedFile> files = [];
        List<ListedPackFile> listed = [];
        Dictionary<PackFile, string> ids = [];
        foreach (var (file, hash) in packs.Edition.Files.Where(each => each.File.Kind is not (AssetKind.Preset or AssetKind.Language)))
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

            ids[file] = id;
            listed.Add(new(id, hash, file.Namespace, file.Path, file.Kind.ToString()));
        }

        var defaultPath = SystemFonts.Installed.PathCovering('a', inColor: false);
        var defaultFont = Array.Find(_fonts.Value, font => font.Path == defaultPath)?.Listed.Id;
        var listing = new AssetListing([.. _fonts.Value.Select(font => font.Listed)], [.. listed], defaultFont, packs.Edition.Version);
        return new ServedEdition(packs, listing, files, fonts) { Ids = ids };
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
}

internal sealed record InstalledFont(string Path, ListedFont Listed, ServedFont Served, Lazy<FontFace> Face);

/// <summary>The files of one version of the packs, and the installed fonts, by their ids.</summary>
internal sealed record ServedEdition(
    PackVersion Packs, AssetListing Listed, Dictionary<string, ServedFile> Files, Dictionary<string, ServedFont> Fonts)
{
    public ServedFile Listing { get; } = ServedFile.Json(() => Listed);

    public ServedLines Lines { get; } = new(Packs.Packs.Index, Packs.Markup);

    /// <summary>The id of each file of the packs that is listed.</summary>
    public required Dictionary<PackFile, string> Ids { get; init; }
}
