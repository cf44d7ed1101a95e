using System.Text.Json.Nodes;

namespace Embers.Ops;

/// <summary>Replaces the ids inside a recipe or a loot table.</summary>
internal sealed class IdReplacer(RemapTable remaps, RemapType type)
{
    // Mods invent their own keys for ingredients, so any id counts, except under the keys known to hold something else.
    private static readonly HashSet<string> OtherKeys =
    [
        "type", "function", "condition", "group", "category", "pattern", "random_sequence", "nbt", "components", "text",
        "translate", "lore", "enchantment", "enchantments", "effect", "effects", "sound", "fabric:type",
    ];

    // Under these keys, "stone" is an id too.
    private static readonly HashSet<string> KeysOfBareIds = ["item", "items", "id", "name", "result", "block", "fluid"];

    public void Replace(JsonNode? node, string key = "")
    {
        switch (node)
        {
            case JsonArray items:
                items.ToList().ForEach(item => Replace(item, key));
                break;
            case JsonObject members:
                var done = ReplaceTag(members, key);
                foreach (
                    var (name, value) in members.Where(member => member.Key != done && !OtherKeys.Contains(member.Key)).ToList())
                {
                    // The name that a loot function gives to an item is prose.
                    Replace(
                        name == "name" && members["function"]?.ToString().EndsWith("set_name", StringComparison.Ordinal) == true
                            ? null
                            : value,
                        name);
                }

                break;
            case JsonValue when Text(node) is { } id && (id.Contains(':') || KeysOfBareIds.Contains(key)):
                if ((id.StartsWith('#') ? ResolveTag(id) : remaps.Resolve(id, type)) is var result && result != id)
                {
                    node.ReplaceWith(result);
                }

                break;
        }
    }

    public static string? Text(JsonNode? node) => node is JsonValue value && value.TryGetValue(out string? text) ? text : null;

    /// <summary>Handles the two forms that name a tag without <c>#</c>, and returns the key that it dealt with.</summary>
    private string? ReplaceTag(JsonObject members, string parentKey)
    {
        var key = Text(members["type"]) is "minecraft:tag" or "tag" && members.ContainsKey("name") ? "name" : "tag";
        if (Text(members[key]) is not { } tag || tag.StartsWith('{'))
        {
            return null;
        }

        var result = ResolveTag("#" + tag.TrimStart('#'));
        if (result.StartsWith('#'))
        {
            members[key] = tag.StartsWith('#') ? result : result[1..];
        }
        else if (key == "name")
        {
            members["type"] = "minecraft:item";
            members["name"] = result;
            members.Remove("expand");
        }
        else if (!AsksAboutTheTag(members))
        {
            key = parentKey == "predicate" ? "items" : "item";
            members.Remove(key);
            members.SetAt(members.IndexOf("tag"), key, key == "items" ? new JsonArray(result) : result);
        }

        return key;
    }

    // A condition such as forge:tag_empty has no form that takes an item.
    private static bool AsksAboutTheTag(JsonObject members) =>
        (Text(members["type"]) ?? Text(members["condition"]) ?? "").Contains("tag", StringComparison.Ordinal);

    // A merged tag no longer exists under its old name, so references follow it whatever types the remap lists.
    private string ResolveTag(string tag) =>
        remaps.Resolve(tag, type) is var own && own.StartsWith('#') && remaps.Resolve(own, RemapType.Tag) is var merged
            ? merged == own ? own : remaps.Resolve(merged, type)
            : own;
}
