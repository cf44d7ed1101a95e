using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>A tag, recipe or loot table of a data pack, as its path describes it.</summary>
/// <param name="Root">The pack's <c>data</c> folder, or an overlay's.</param>
/// <param name="Folder">What stands between the namespace and the id's path, such as <c>tags/items</c>.</param>
/// <param name="Id">Its id, with <c>#</c> for a tag.</param>
/// <param name="Type">The remaps that apply to it.</param>
internal sealed partial record DataFile(string Root, string Folder, string Id, RemapType Type)
{
    public bool IsItemTag => Folder is "tags/item" or "tags/items";

    public string Path => Id.TrimStart('#').Split(':') is [var space, var path] ? $"{Root}/{space}/{Folder}/{path}.json" : Id;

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

        var type = part["folder"].Value[0] switch { 't' => RemapType.Tag, 'r' => RemapType.Recipe, _ => RemapType.LootTable };
        return new(
            part["root"].Value,
            part["folder"].Value,
            $"{(type == RemapType.Tag ? "#" : "")}{part["space"]}:{part["path"]}",
            type);
    }

    [GeneratedRegex(@"^(?<root>(?:[^/]+/)??data)/(?<space>[^/:]+)/"
        + @"(?<folder>recipes?|loot_tables?|tags/(?:worldgen/)?[^/]+)/(?<path>[^:]+)\.json$")]
    private static partial Regex Layout();
}
