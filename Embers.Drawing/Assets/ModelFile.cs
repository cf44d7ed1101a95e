using System.Text.Json;
using Embers.Text;

namespace Embers.Render;

/// <summary>What an icon needs of a model: its parent, and its textures by name. One that starts with # names another.</summary>
internal sealed record ModelFile(AssetId? Parent, Dictionary<string, string> Textures)
{
    /// <summary>Where an item definition keeps the model that shows when nothing special holds, in order of preference.</summary>
    private static readonly string[] Branches =
        ["model", "base", "fallback", "on_false", "models", "cases", "entries", "on_true"];

    /// <summary>Reads a file under <c>models/</c>.</summary>
    /// <exception cref="EmbersException">It is not a model.</exception>
    public static ModelFile Parse(string json, string name, Action<string> warn) => PackJson.Read(json, name, "a model", root =>
    {
        // Forge's loaders wrap a model for each way in which an item is seen.
        var model = root.Member("perspectives")?.Member("gui") ?? root.Member("base") ?? root;
        root.CheckKeys(["parent", "textures", "texture_size"], name, warn);
        Dictionary<string, string> textures = [];
        foreach (var entry in model.Members("textures"))
        {
            if ((entry.Value.Member("sprite") ?? entry.Value) is { ValueKind: JsonValueKind.String } texture)
            {
                textures[entry.Name] = texture.GetString()!;
            }
        }

        return new ModelFile(model.Text("parent") is { } parent ? AssetId.InPack(parent) : null, textures);
    });

    /// <summary>Reads a file under <c>items/</c>, as a model whose parent is the one that it picks.</summary>
    /// <exception cref="EmbersException">It is not an item definition.</exception>
    public static ModelFile ParseItem(string json, string name, Action<string> warn) =>
        PackJson.Read(json, name, "an item definition", root =>
        {
            root.CheckKeys(["model"], name, warn);
            return new ModelFile(Picked(root) is { } model ? AssetId.InPack(model) : null, []);
        });

    private static string? Picked(JsonElement choice)
    {
        if (choice.ValueKind == JsonValueKind.String)
        {
            return choice.GetString();
        }

        var branches = choice.ValueKind == JsonValueKind.Array
            ? choice.EnumerateArray()
            : Branches.Select(key => choice.Member(key)).OfType<JsonElement>();
        return branches.Select(Picked).FirstOrDefault(model => model is not null);
    }
}
