using System.Text.Json.Nodes;

namespace Embers.Ops;

/// <summary>
/// Replaces the ids inside a recipe, a loot table or an advancement. Where it cannot tell what an id is, it leaves it.
/// </summary>
/// <param name="remaps">The remaps.</param>
/// <param name="file">The file.</param>
/// <param name="unmoved">The recipes and loot tables that keep their names in spite of a remap.</param>
internal sealed class IdReplacer(RemapTable remaps, DataFile file, IReadOnlySet<(RemapType Type, string Id)> unmoved)
{
    // Under these keys, "stone" is an id too.
    private static readonly HashSet<string> KeysOfBareIds =
        ["item", "items", "id", "name", "result", "block", "blocks", "fluid", "recipe", "recipes", "ingredient", "ingredients"];

    public void Replace(JsonObject json) => ReplaceMembers(json, "", IdRoles.OfFile(file.Kind));

    private static bool NamesATag(JsonObject members, string key) =>
        key is "tag"
        || key.EndsWith("Tag", StringComparison.Ordinal)
        || key.EndsWith("_tag", StringComparison.Ordinal)
        || (key == "name" && DataJson.Text(members["type"]) is "minecraft:tag" or "tag");

    // A condition such as forge:tag_empty has no form that takes an item, and a tag with an amount may be one of fluids.
    private static bool CanTakeAnItem(JsonObject members) =>
        !members.ContainsKey("amount")
        && !(DataJson.Text(members["type"]) ?? DataJson.Text(members["condition"]) ?? "")
            .Contains("tag", StringComparison.Ordinal);

    private void ReplaceMembers(JsonObject members, string parentKey, RemapType? outer)
    {
        var own = IdRoles.OfObject(members, outer);
        foreach (var (key, value) in members.ToList())
        {
            if (NamesATag(members, key) && DataJson.Text(value) is { } tag)
            {
                ReplaceTag(members, key, tag, own == RemapType.Item ? parentKey : null);
            }
            else
            {
                Replace(value, key, IdRoles.OfMember(members, key, own));
            }
        }
    }

    private void Replace(JsonNode? node, string key, RemapType? role)
    {
        switch (node)
        {
            case JsonArray items:
                items.ToList().ForEach(item => Replace(item, key, role));
                break;
            case JsonObject members:
                ReplaceMembers(members, key, role);
                break;
            case JsonValue when DataJson.Text(node) is { Length: > 0 } id && (id.Contains(':') || KeysOfBareIds.Contains(key)):
                var result = id.StartsWith('#') ? ResolveTag(id, mayBecomeItem: role == RemapType.Item) : Resolve(id, key, role);
                if (result != id)
                {
                    node.ReplaceWith(result);
                }

                break;
        }
    }

    /// <summary>Handles the forms that name a tag without <c>#</c>.</summary>
    /// <param name="members">The object.</param>
    /// <param name="key">The tag's key in it.</param>
    /// <param name="tag">The tag.</param>
    /// <param name="itemKey">The key that the object stands under, if it is about items.</param>
    private void ReplaceTag(JsonObject members, string key, string tag, string? itemKey)
    {
        var mayBecomeItem = itemKey is not null && (key == "name" || (key == "tag" && CanTakeAnItem(members)));
        var result = ResolveTag("#" + tag.TrimStart('#'), mayBecomeItem);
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
        else
        {
            // An ingredient names one item, and a predicate a list of them.
            var isIngredient = file.Kind == DataKind.Recipe && itemKey != "predicate";
            var newKey = isIngredient ? "item" : "items";
            if (!members.ContainsKey(newKey))
            {
                members.SetAt(members.IndexOf(key), newKey, isIngredient ? result : new JsonArray(result));
            }
        }
    }

    // A wildcard matches every id of a mod, of whatever kind, so it applies only where the key shows the kind.
    private string Resolve(string id, string key, RemapType? role) => role switch
    {
        null => id,
        RemapType.Recipe or RemapType.LootTable =>
            unmoved.Contains((role.Value, RemapTable.Qualify(id))) ? id : remaps.Resolve(id, role.Value),
        { } registry => remaps.Resolve(
            id,
            file.Type ?? registry,
            remap => remap.Covers(registry)
                && (!remap.IsWildcard || IdRoles.NamesAThing(key) || remaps.IsKnown(RemapTable.Qualify(id), registry))),
    };

    // A merged tag is gone under its old name, so references follow it whatever types the remap lists.
    private string ResolveTag(string tag, bool mayBecomeItem)
    {
        bool Fits(Remap remap) => remap.Target.StartsWith('#') || (mayBecomeItem && remap.Covers(RemapType.Item));
        var type = file.Type ?? RemapType.Tag;
        var own = remaps.Resolve(tag, type, Fits);
        var merged = own.StartsWith('#') ? remaps.Resolve(own, RemapType.Tag, Fits) : own;
        return merged == own ? own : remaps.Resolve(merged, type, Fits);
    }
}
