using System.IO.Compression;

namespace Embers.Text;

internal enum AssetKind
{
    Preset,
    Font,
    Language,
    Image,

    /// <summary><c>font/NAME.json</c>.</summary>
    FontDefinition,

    /// <summary><c>models/….json</c>, or the <c>items/ID.json</c> that picks an item's model.</summary>
    Model,

    /// <summary>The <c>.png.mcmeta</c> beside an image.</summary>
    Animation,

    /// <summary><c>theme.json</c>, at the root of a pack or of a namespace.</summary>
    Theme,
}

/// <summary>An id such as <c>minecraft:apple</c>, in lower case. With no namespace it matches any.</summary>
internal readonly record struct AssetId(string? Namespace, string Path)
{
    public const string Minecraft = "minecraft";

    public static AssetId Parse(string id) => id.Trim().ToLowerInvariant().Split(':', 2) switch
    {
        [var space, var path] => new(space.Length > 0 ? space : null, path),
        var whole => new(null, whole[0]),
    };

    /// <summary>An id in one of a pack's own files, where no namespace means <c>minecraft</c>.</summary>
    public static AssetId InPack(string id)
    {
        var parsed = Parse(id);
        return parsed with { Namespace = parsed.Namespace ?? Minecraft };
    }

    public override string ToString() => Namespace is null ? Path : $"{Namespace}:{Path}";
}

/// <summary>One asset, as it was when its pack was listed. Nothing is held open, so an author can always save over it.</summary>
/// <param name="Source">The file on disk: the asset itself, or its zip.</param>
/// <param name="Entry">Its name inside the zip, if it is in one.</param>
/// <param name="Namespace">The folder under <c>assets/</c>, in lower case.</param>
/// <param name="Path">The rest of its path, in lower case.</param>
/// <param name="Kind">What it holds.</param>
internal sealed record PackFile(string Source, string? Entry, string Namespace, string Path, AssetKind Kind)
{
    /// <summary>Room for the largest CJK fonts. A small zip can claim to hold far more.</summary>
    private const int MaxBytes = 64 << 20;

    /// <summary>Gives its bytes in place of the disk, as in a browser, which has them from the server.</summary>
    public Func<byte[]>? Fetch { get; init; }

    /// <summary>What a warning calls it.</summary>
    public string Name => Entry is null ? Source : $"{Source}/{Entry}";

    /// <summary>The asset at a path from the root of a pack, or null if we have no use for that file.</summary>
    public static PackFile? At(string source, string? entry, string pathInPack)
    {
        var parts = pathInPack.ToLowerInvariant().Split('/', '\\');
        if (parts is ["theme.json"] or ["assets", [not '.', ..], "theme.json"])
        {
            return new PackFile(source, entry, parts.ElementAtOrDefault(1) ?? AssetId.Minecraft, "theme.json", AssetKind.Theme);
        }

        if (parts is not ["assets", var space, var folder, _, ..] || parts.Any(part => part.StartsWith('.')))
        {
            return null;
        }

        AssetKind? kind = (folder, System.IO.Path.GetExtension(parts[^1])) switch
        {
            ("presets", ".json") => AssetKind.Preset,
            ("font", ".ttf" or ".otf" or ".ttc") => AssetKind.Font,
            ("font", ".json") => AssetKind.FontDefinition,
            ("models" or "items", ".json") => AssetKind.Model,
            ("lang", ".json" or ".lang") => AssetKind.Language,
            (_, ".png") => AssetKind.Image,
            (_, ".mcmeta") when parts[^1].EndsWith(".png.mcmeta", StringComparison.Ordinal) => AssetKind.Animation,
            _ => null,
        };
        return kind is null ? null : new PackFile(source, entry, space, string.Join('/', parts[2..]), kind.Value);
    }

    /// <exception cref="EmbersException">It cannot be read, or is too large.</exception>
    public byte[] Read()
    {
        if (Fetch is not null)
        {
            return Fetch();
        }

        try
        {
            using var zip = Entry is null ? null : ZipFile.OpenRead(Source);
            var entry = zip is null
                ? null
                : zip.GetEntry(Entry!) ?? throw new FileNotFoundException("it is no longer in the zip.");
            var length = entry?.Length ?? new FileInfo(Source).Length;
            if (length is 0 or > MaxBytes)
            {
                throw new EmbersException(
                    $"{Name}: the file is {(length == 0 ? "empty" : $"larger than {MaxBytes >> 20} MiB")}.");
            }

            using var stream = entry?.Open()
                ?? File.Open(Source, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            var bytes = new byte[length];
            stream.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception e)
            when (e is IOException or InvalidDataException or UnauthorizedAccessException or NotSupportedException)
        {
            throw new EmbersException($"{Name}: {e.Message}", e);
        }
    }

    public string ReadText() => TextFile.Decode(Read(), Name);

    /// <summary>What <paramref name="load"/> makes of it, or null after a warning that names it.</summary>
    public T? TryLoad<T>(Func<PackFile, T> load, Action<string> warn)
        where T : class
    {
        try
        {
            return load(this);
        }
        catch (EmbersException e)
        {
            warn($"{e.Message} It is skipped.");
            return null;
        }
    }
}
