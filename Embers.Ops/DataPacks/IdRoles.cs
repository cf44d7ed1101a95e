using System.Text.Json.Nodes;

namespace Embers.Ops;

/// <summary>
/// Tells what kind of thing the ids under a key are, from the game's keys and from the words in those that mods invent.
/// Null is a kind that no remap is about, such as a biome, or one that cannot be told.
/// </summary>
internal static class IdRoles
{
    private static readonly string[] OtherWords =
    [
        "biome", "dimension", "structure", "feature", "sound", "particle", "effect", "potion", "enchant", "attribute", "damage",
        "advancement", "variant", "texture", "model", "gas", "chemical", "slurry", "pigment", "infuse", "research", "stage",
    ];

    private static readonly HashSet<string> OtherKeys =
    [
        "type", "function", "condition", "conditions", "group", "category", "pattern", "random_sequence", "nbt", "components",
        "text", "translate", "lore", "parent", "trigger", "title", "description", "background", "location", "properties",
        "state", "predicate", "predicates", "requirements", "tags", "functions", "stats", "material", "action", "ability", "mode",
    ];

    /// <summary>Words in the keys under which the game and its mods name things that have ids.</summary>
    private static readonly string[] ThingWords =
    [
        "item", "block", "fluid", "liquid", "entit", "ingredient", "input", "output", "result", "product", "catalyst", "tool",
        "stack", "container", "drop", "fuel", "recipe", "loot", "reagent", "remainder",
    ];

    private static readonly HashSet<string> ThingKeys =
        ["id", "name", "value", "values", "type", "base", "addition", "template", "in", "out", "from", "to", "mob"];

    private static readonly HashSet<string> ItemKeys =
        ["icon", "equipment", "mainhand", "offhand", "head", "chest", "legs", "feet"];
    private static readonly HashSet<string> EntityKeys = ["vehicle", "passenger", "victims", "child", "partner", "projectile"];

    /// <summary>The role of the ids in a file's top object.</summary>
    public static RemapType? OfFile(DataKind kind) => kind == DataKind.Advancement ? null : RemapType.Item;

    /// <summary>The role of the ids in an object, whose own <c>type</c> may say that it is about a fluid, for one.</summary>
    public static RemapType? OfObject(JsonObject members, RemapType? outer) => KindOf(members, "type") switch
    {
        null => outer,
        _ when outer == RemapType.EntityType => outer,
        "loot_table" => RemapType.LootTable,
        "dynamic" => null,
        "item" => RemapType.Item,
        "fluid" or "fluid_stack" or "fluid_tag" => RemapType.Fluid,
        "block" or "block_tag" => RemapType.Block,
        _ => outer,
    };

    /// <summary>The role of the ids under one key of an object.</summary>
    public static RemapType? OfMember(JsonObject members, string key, RemapType? outer)
    {
        var holdsText = (members[key] is JsonArray list ? list.FirstOrDefault() : members[key]) is JsonValue;
        var function = KindOf(members, "function");
        var condition = KindOf(members, "condition");
        return key switch
        {
            "type" when outer == RemapType.EntityType && function is null && condition is null && holdsText => outer,
            "name" when function == "set_loot_table" => RemapType.LootTable,
            "name" or "id" when function is not null || condition is not null => null,
            "predicate" or "item_filter" when condition == "match_tool" || function == "filtered" => RemapType.Item,
            "predicate" when condition == "entity_properties" => RemapType.EntityType,
            "entity" when condition is not null || function is not null => null,
            "recipe" or "recipes" or "recipe_id" when holdsText => RemapType.Recipe,
            "loot" or "loot_table" or "loottable" or "lootTable" when holdsText => RemapType.LootTable,
            "entries" or "pools" or "children" or "recipe" or "recipes" when !holdsText => RemapType.Item,
            _ when OtherKeys.Contains(key) || key.Contains(':') => null,
            _ when ItemKeys.Contains(key) => RemapType.Item,
            _ when EntityKeys.Contains(key) => RemapType.EntityType,
            _ => ByWords(key, outer),
        };
    }

    /// <summary>
    /// Whether a key itself says that its text is the id of a thing. Under any other key, a role is only that of the object
    /// around it, and the text may as well name an action or a rule of the mod. One character is a symbol of a recipe's pattern.
    /// </summary>
    public static bool NamesAThing(string key) =>
        key.Length == 1 || ThingKeys.Contains(key) || ItemKeys.Contains(key) || EntityKeys.Contains(key)
        || ThingWords.Any(word => key.Contains(word, StringComparison.OrdinalIgnoreCase));

    private static RemapType? ByWords(string key, RemapType? outer)
    {
        bool Has(string word) => key.Contains(word, StringComparison.OrdinalIgnoreCase);
        return key switch
        {
            _ when Has("_action") || Has("_abilit") || key.EndsWith("Action", StringComparison.Ordinal) => null,
            _ when Has("item") => RemapType.Item,
            _ when OtherWords.Any(Has) => null,
            _ when Has("fluid") || Has("liquid") => RemapType.Fluid,
            _ when Has("block") => RemapType.Block,
            _ when Has("entit") || key is "mob" => RemapType.EntityType,
            "id" or "name" or "value" => outer,
            _ => outer is RemapType.Item or RemapType.Block or RemapType.Fluid ? outer : null,
        };
    }

    private static string? KindOf(JsonObject members, string key) => DataJson.Text(members[key])?.Split(':')[^1];
}
