using Embers.Text;

namespace Embers.Render;

/// <summary>The textures that a model is drawn with as an icon.</summary>
/// <param name="Textures">From the bottom layer up. None if neither the model nor its parents name any.</param>
/// <param name="IsFlat">Whether they are an item's own layers, and not one face of a solid.</param>
/// <param name="MissingParent">The model at which its line of parents leaves the packs, as most do for one of the game's.</param>
internal sealed record ModelLook(AssetId[] Textures, bool IsFlat, AssetId? MissingParent);

/// <summary>Follows models up through their parents to their textures. For one thread.</summary>
internal sealed class ItemModels(PackIndex packs, Action<string> warn)
{
    private const int MaxParents = 32;
    private const int MaxLayers = 8;

    /// <summary>The names that Minecraft's own block models give their textures, from the most telling.</summary>
    private static readonly string[] Faces =
    [
        "front", "north", "all", "side", "texture", "cross", "plant", "crop", "wall", "pane", "pattern", "end", "top", "particle",
    ];

    private readonly Dictionary<PackFile, ModelFile?> _read = [];

    /// <summary>The file that says how an item looks, if a pack has one.</summary>
    public PackFile? FileOf(AssetId item) => packs.Find(item.Namespace, $"items/{item.Path}.json")
        .Concat(packs.Find(item.Namespace, $"models/item/{item.Path}.json"))
        .Concat(packs.Find(item.Namespace, $"models/block/{item.Path}.json"))
        .FirstOrDefault(file => Read(file) is not null);

    /// <summary>Null, after a warning, if the model is broken or its parents never end.</summary>
    public ModelLook? LookOf(PackFile file)
    {
        Dictionary<string, string> textures = [];
        List<PackFile> chain = [file];
        while (Read(chain[^1]) is { } model)
        {
            foreach (var (name, texture) in model.Textures)
            {
                textures.TryAdd(name, texture);
            }

            var next = model.Parent is { } id ? packs.Find(id.Namespace, $"models/{id.Path}.json").FirstOrDefault() : null;
            if (next is null)
            {
                return Choose(textures, model.Parent, file);
            }

            if (chain.Contains(next) || chain.Count > MaxParents)
            {
                var fault = chain.Contains(next) ? $"the model '{model.Parent}' is its own parent" : "it has too many parents";
                warn($"{file.Name}: {fault}. It is skipped.");
                return null;
            }

            chain.Add(next);
        }

        return null;
    }

    private ModelLook Choose(Dictionary<string, string> textures, AssetId? missingParent, PackFile file)
    {
        var layers = Enumerable.Range(0, MaxLayers).Select(i => Resolve($"layer{i}", textures, file)).OfType<AssetId>().ToArray();
        if (layers.Length > 0)
        {
            return new(layers, IsFlat: true, missingParent);
        }

        var faces = Faces.Concat(textures.Keys).Select(name => Resolve(name, textures, file)).OfType<AssetId>();
        return new([.. faces.Take(1)], IsFlat: false, missingParent);
    }

    private AssetId? Resolve(string name, Dictionary<string, string> textures, PackFile file)
    {
        var texture = textures.GetValueOrDefault(name);
        for (var hops = 0; texture is ['#', .. var other]; hops++)
        {
            if (hops == MaxParents)
            {
                warn($"{file.Name}: the texture '{texture}' names itself. It is skipped.");
                return null;
            }

            texture = textures.GetValueOrDefault(other);
        }

        return texture is null ? null : AssetId.InPack(texture);
    }

    private ModelFile? Read(PackFile file)
    {
        if (!_read.TryGetValue(file, out var model))
        {
            Func<string, string, Action<string>, ModelFile> parse =
                file.Path.StartsWith("items/", StringComparison.Ordinal) ? ModelFile.ParseItem : ModelFile.Parse;
            model = file.TryLoad(_ => parse(file.ReadText(), file.Name, warn), warn);
            _read[file] = model;
        }

        return model;
    }
}
