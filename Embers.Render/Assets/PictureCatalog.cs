using Embers.Text;

namespace Embers.Render;

/// <summary>The icons and background textures of the packs, each decoded when it is first wanted.</summary>
internal sealed class PictureCatalog(PackIndex packs, Action<string> warn)
{
    private const int MaxSide = 4096;

    /// <summary>Magenta and black checks.</summary>
    private static readonly ImageSource Placeholder =
        new(new Bitmap(2, 2, [255, 0, 255, 255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 0, 255, 255]));

    private readonly Dictionary<PackFile, ImageSource?> _decoded = [];

    /// <exception cref="EmbersException">The file is not an image, or is too large.</exception>
    public static ImageSource Decode(PackFile file) => new(Platform.Current.DecodeImage(file, MaxSide));

    /// <summary>The icon of an item or entity, or a placeholder.</summary>
    public Shape Icon(Inline inline)
    {
        var (id, kind, folders) = inline is InlineItem item
            ? (item.Id, "item", (string[])["item", "block"])
            : (((InlineEntity)inline).Id, "entity", ["entity_icon"]);
        var name = AssetId.Parse(id);
        var image = folders
            .Select(folder => Find(name.Namespace, $"textures/{folder}/{name.Path}.png"))
            .FirstOrDefault(found => found is not null);
        if (image is null)
        {
            warn($"No pack has an icon for the {kind} '{id}', so a placeholder is drawn. "
                + $"It would be assets/{name.Namespace ?? "minecraft"}/textures/{folders[0]}/{name.Path}.png.");
        }

        return new Shape(image ?? Placeholder, ImageSource.AsIcon);
    }

    /// <summary>A background's texture. The id may leave out <c>textures/</c> and <c>.png</c>.</summary>
    public Shape? Texture(string? id)
    {
        if (id is null)
        {
            return null;
        }

        var name = AssetId.Parse(id);
        var path = name.Path.EndsWith(".png", StringComparison.Ordinal) ? name.Path : name.Path + ".png";
        if ((Find(name.Namespace, path) ?? Find(name.Namespace, "textures/" + path)) is { } image)
        {
            return new Shape(image, ImageSource.AsTexture);
        }

        warn($"No pack has the texture '{id}', so the background's colour is drawn.");
        return null;
    }

    private ImageSource? Find(string? space, string path) => packs.Find(space, path)
        .Select(file => _decoded.TryGetValue(file, out var image) ? image : _decoded[file] = file.TryLoad(Decode, warn))
        .FirstOrDefault(image => image is not null);
}
