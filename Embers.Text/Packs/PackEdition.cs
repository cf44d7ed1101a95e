using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text.Json;

namespace Embers.Text;

/// <summary>
/// One version of a set of packs, named by its content. Copies of the same files have the same version on every machine,
/// whether they are in folders or zips.
/// </summary>
internal sealed class PackEdition
{
    private static readonly ConditionalWeakTable<PackIndex, Lazy<PackEdition>> Known = [];

    private PackEdition(byte[] listing, List<(PackFile File, string Hash)> files)
    {
        Listing = listing;
        Version = HashOf(listing);
        Files = files;
    }

    public static PackEdition Empty { get; } = Of(PackIndex.Empty);

    /// <summary>A JSON array that holds the hash, kind, namespace and path of each file, earlier packs first.</summary>
    public byte[] Listing { get; }

    /// <summary>The hash of the listing.</summary>
    public string Version { get; }

    public List<(PackFile File, string Hash)> Files { get; }

    /// <summary>All that must be kept to have it again: each file, and last the listing.</summary>
    public IEnumerable<(string Hash, Func<byte[]> Read)> Contents =>
        Files.Select(each => (each.Hash, (Func<byte[]>)each.File.Read)).Append((Version, () => Listing));

    public static string HashOf(byte[] content) => Convert.ToHexString(SHA256.HashData(content), 0, 16).ToLowerInvariant();

    /// <summary>The first call for an index reads all its files. One that cannot be read is left out, as a renderer skips it.</summary>
    public static PackEdition Of(PackIndex index) => Known.GetValue(index, key => new(() => Read(key))).Value;

    /// <summary>A stored edition, whose files are read by their hashes when they are needed.</summary>
    /// <returns>Null if no listing is stored under that name, which a viewer may have made up.</returns>
    public static PackEdition? Find(string version, Func<string, byte[]?> read)
    {
        if (!version.All(char.IsAsciiHexDigitLower) || read(version) is not { } listing)
        {
            return null;
        }

        try
        {
            using var json = JsonDocument.Parse(listing);
            return new PackEdition(listing, [.. json.RootElement.EnumerateArray().Select(entry => FileOf(entry, read))]);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or IndexOutOfRangeException or ArgumentException)
        {
            return null;
        }
    }

    public AssetPacks ToPacks()
    {
        var index = new PackIndex([.. Files.Select(each => each.File)]);
        Known.Add(index, new(this));
        return AssetPacks.WithPresets(index);
    }

    private static (PackFile, string) FileOf(JsonElement entry, Func<string, byte[]?> read)
    {
        string Field(int place) => entry[place].GetString() ?? throw new JsonException();

        var hash = Field(0);
        var name = $"assets/{Field(2)}/{Field(3)}";
        var file = new PackFile(name, null, Field(2), Field(3), Enum.Parse<AssetKind>(Field(1)))
        {
            Fetch = () => read(hash) ?? throw new EmbersException($"{name}: the event log's copy is missing or damaged."),
        };
        return (file, hash);
    }

    private static PackEdition Read(PackIndex index)
    {
        List<(PackFile, string)> files = [];
        using var listing = new MemoryStream();
        using (var json = new Utf8JsonWriter(listing))
        {
            json.WriteStartArray();
            foreach (var file in index.Files)
            {
                if (file.TryLoad(each => HashOf(each.Read()), _ => { }) is { } hash)
                {
                    files.Add((file, hash));
                    json.WriteStartArray();
                    Array.ForEach([hash, file.Kind.ToString(), file.Namespace, file.Path], json.WriteStringValue);
                    json.WriteEndArray();
                }
            }

            json.WriteEndArray();
        }

        return new PackEdition(listing.ToArray(), files);
    }
}
