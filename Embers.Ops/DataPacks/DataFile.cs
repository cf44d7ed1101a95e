using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>The kinds of file that are rewritten.</summary>
internal enum DataKind
{
    Tag,
    Recipe,
    LootTable,
    Advancement,
}

/// <summary>A tag, recipe, loot table or advancement of a data pack, as its path describes it.</summary>
/// <param name="Root">The pack's <c>data</c> folder, or an overlay's.</param>
/// <param name="Folder">What stands between the namespace and the id's path, such as <c>tags/items</c>.</param>
/// <param name="Id">Its id, with <c>#</c> for a tag.</param>
/// <param name="Kind">What it is.</param>
internal sealed partial record DataFile(string Root, string Folder, string Id, DataKind Kind)
{
    /// <summary>The type of the remaps that rename it and change its ids. An advancement has none of its own.</summary>
    public RemapType? Type => Kind switch
    {
        DataKind.Tag => RemapType.Tag,
        DataKind.Recipe => RemapType.Recipe,
        DataKind.LootTable => RemapType.LootTable,
        _ => null,
    };

    /// <summary>What a tag lists, if that is something that remaps know.</summary>
    public RemapType? Listed => Folder switch
    {
        "tags/item" or "tags/items" => RemapType.Item,
        "tags/block" or "tags/blocks" => RemapType.Block,
        "tags/fluid" or "tags/fluids" => RemapType.Fluid,
        "tags/entity_type" or "tags/entity_types" => RemapType.EntityType,
        _ => null,
    };

    public string Path => Id.TrimStart('#').Split(':', 2) is [var space, var path] ? $"{Root}/{space}/{Folder}/{path}.json" : Id;

    /// <summary>
    /// Null for any other file. Function tags count as such, since the functions that they list keep their names.
    /// </summary>
    public static DataFile? Parse(string path)
    {
        if (Layout().Match(path) is not { Success: true, Groups: var part }
            || part["folder"].Value is "tags/function" or "tags/functions")
        {
            return null;
        }

        var kind = part["folder"].Value[0] switch
        {
            't' => DataKind.Tag,
            'r' => DataKind.Recipe,
            'l' => DataKind.LootTable,
            _ => DataKind.Advancement,
        };
        var id = $"{(kind == DataKind.Tag ? "#" : "")}{part["space"]}:{part["path"]}";
        return new(part["root"].Value, part["folder"].Value, id, kind);
    }

    [GeneratedRegex(@"^(?<root>(?:[^/]+/)??data)/(?<space>[^/:#]+)/"
        + @"(?<folder>recipes?|loot_tables?|advancements?|tags/(?:worldgen/)?[^/]+)/(?<path>[^:]+)\.json$")]
    private static partial Regex Layout();
}
