using System.Text.Json.Nodes;

namespace Embers.Ops;

/// <summary>Rewrites the entries of tags, and merges the tags that end up under one name.</summary>
internal static class TagMerger
{
    public static readonly string[] Keys = ["values", "replace", "remove"];

    /// <summary>Merges the others into the first. <paramref name="moved"/> is whether the first had another name too.</summary>
    public static void Merge(DataFile tag, IReadOnlyList<JsonObject> documents, bool moved, RemapTable remaps)
    {
        var into = documents[0];
        if (moved && into["replace"]?.ToString() == "true")
        {
            // It was meant to empty the old tag. Under the new name it would drop what other packs put there.
            into["replace"] = false;
        }

        // Forge and NeoForge also read a list of entries to take out.
        foreach (var list in (string[])["values", "remove"])
        {
            var before = documents.SelectMany(document => document[list] as JsonArray ?? []).OfType<JsonNode>().ToList();
            var after = before.Select(entry => Rewrite(entry, tag, remaps)).ToList();
            if (before.Count > 0 && (moved || documents.Count > 1 || !before.Select(Id).SequenceEqual(after.Select(Id))))
            {
                into[list] = new JsonArray([.. after.Where(entry => Key(entry) != tag.Id).GroupBy(Key).Select(Strictest)]);
            }
        }
    }

    private static JsonNode Rewrite(JsonNode entry, DataFile tag, RemapTable remaps)
    {
        var copy = entry.DeepClone();
        if (Id(entry) is not { } id)
        {
            return copy;
        }

        var result = remaps.Resolve(id, RemapType.Tag, remap => Applies(remap, tag));
        if (copy is not JsonObject)
        {
            return result;
        }

        copy["id"] = result;
        return copy;
    }

    // A tag may move to a tag of any registry, but become an item only among items.
    private static bool Applies(Remap remap, DataFile tag) => (remap.Source[0], remap.Target[0]) switch
    {
        (_, '#') => true,
        ('#', _) => tag.Listed == RemapType.Item,
        _ => tag.Listed is { } registry && remap.Covers(registry),
    };

    private static JsonNode Strictest(IEnumerable<JsonNode> alike) =>
        alike.FirstOrDefault(entry => entry is JsonValue) ?? alike.First();

    private static string? Id(JsonNode entry) => DataJson.Text(entry is JsonObject members ? members["id"] : entry);

    private static string Key(JsonNode entry) => Id(entry) is { } id ? RemapTable.Qualify(id) : entry.ToJsonString();
}
