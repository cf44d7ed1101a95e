using System.Drawing;
using Embers.Text;

namespace Embers.Render;

/// <summary>The icons and background textures of the packs, each loaded when it is first wanted. For one thread.</summary>
internal sealed class PictureCatalog(PackIndex packs, Action<string> warn)
{
    /// <summary>Magenta and black checks.</summary>
    private static readonly ImageSource Placeholder =
        new(new ImageLayer(new Bitmap(2, 2, [255, 0, 255, 255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 0, 255, 255])));

    private readonly ItemModels _models = new(packs, warn);
    private readonly Dictionary<PackFile, ImageLayer?> _layers = [];

    /// <summary>By the file of an image or of a model, so that senders cannot grow it.</summary>
    private readonly Dictionary<PackFile, ImageSource?> _pictures = [];

    /// <summary>The icon of an item or entity, or a placeholder.</summary>
    public Shape Icon(Inline inline)
    {
        var icon = inline is InlineItem item ? ItemIcon(item.Id) : EntityIcon(((InlineEntity)inline).Id);
        return new Shape(icon ?? Placeholder, ImageSource.AsIcon);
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

    /// <summary>An image with its animation. Null, after a warning, if the image is broken.</summary>
    public static ImageLayer? Load(PackFile file, PackIndex packs, Action<string> warn)
    {
        if (file.TryLoad(PackImages.Decode, warn) is not { } image)
        {
            return null;
        }

        // An earlier pack's .mcmeta is for the image that this one replaces.
        var meta = packs.Find(file.Namespace, file.Path, $"{file.Path}.mcmeta")
            .TakeWhile(found => found != file)
            .LastOrDefault(found => found.Kind == AssetKind.Animation);
        var size = new Size(image.Width, image.Height);
        return new(image, meta?.TryLoad(_ => Animation.Parse(meta.ReadText(), meta.Name, size, warn)!, warn));
    }

    private ImageSource? ItemIcon(string id)
    {
        var name = AssetId.Parse(id);
        var model = _models.FileOf(name);
        var look = model is null ? null : _models.LookOf(model);

        // One face says less of a solid model than a picture that has the item's own name.
        var icon = look is { IsFlat: true } ? OfModel(model!, look) : null;
        icon ??= Find(name.Namespace, $"textures/item/{name.Path}.png");
        icon ??= look is null ? null : OfModel(model!, look);
        icon ??= Find(name.Namespace, $"textures/block/{name.Path}.png");
        if (icon is null)
        {
            WarnOfIcon("item", id, look?.Textures is [var named, ..] ? named : name with { Path = $"item/{name.Path}" });
        }

        return icon;
    }

    private ImageSource? EntityIcon(string id)
    {
        var name = AssetId.Parse(id);
        var icon = Find(name.Namespace, $"textures/entity_icon/{name.Path}.png");
        if (icon is null)
        {
            WarnOfIcon("entity", id, name with { Path = $"entity_icon/{name.Path}" });
        }

        return icon;
    }

    private void WarnOfIcon(string kind, string id, AssetId texture) =>
        warn($"No pack has an icon for the {kind} '{id}', so a placeholder is drawn. "
            + $"It would be assets/{texture.Namespace ?? AssetId.Minecraft}/textures/{texture.Path}.png.");

    private ImageSource? OfModel(PackFile model, ModelLook look) => Remembered(model, () =>
    {
        // The game's own models, which no pack has, mostly share their names with their textures.
        var textures = look is { Textures: [], MissingParent: { } parent } ? [parent] : look.Textures;
        ImageLayer[] layers =
        [
            .. textures
                .Select(id => packs.Find(id.Namespace, $"textures/{id.Path}.png").Select(LayerOf).OfType<ImageLayer>())
                .SelectMany(candidates => candidates.Take(1)),
        ];
        return layers.Length > 0 ? new(layers) : null;
    });

    private ImageSource? Find(string? space, string path) => packs.Find(space, path)
        .Select(file => Remembered(file, () => LayerOf(file) is { } layer ? new(layer) : null))
        .FirstOrDefault(image => image is not null);

    private ImageSource? Remembered(PackFile file, Func<ImageSource?> make)
    {
        if (!_pictures.TryGetValue(file, out var picture))
        {
            picture = make();
            _pictures[file] = picture;
        }

        return picture;
    }

    private ImageLayer? LayerOf(PackFile file)
    {
        if (!_layers.TryGetValue(file, out var layer))
        {
            layer = Load(file, packs, warn);
            _layers[file] = layer;
        }

        return layer;
    }
}
