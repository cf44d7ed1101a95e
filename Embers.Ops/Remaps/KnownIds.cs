using Embers.Text;

namespace Embers.Ops;

/// <summary>The ids that exist. Wildcards expand against them, and a registry remap must end at one.</summary>
public sealed class KnownIds
{
    private readonly Dictionary<RemapType, HashSet<string>> _ids = Enum.GetValues<RemapType>()
        .ToDictionary(type => type, _ => new HashSet<string>());

    internal IReadOnlySet<string> this[RemapType type] => _ids[type];

    /// <summary>Adds ids of the form <c>namespace:path</c>.</summary>
    public KnownIds Add(RemapType type, params IEnumerable<string> ids)
    {
        _ids[type].UnionWith(ids);
        return this;
    }

    /// <summary>Adds the items, blocks and entities that have an icon in these packs. A block is an item too.</summary>
    public KnownIds AddPacks(AssetPacks packs)
    {
        ArgumentNullException.ThrowIfNull(packs);
        foreach (var file in packs.Index.Files.Where(file => file.Kind == AssetKind.Image))
        {
            if (file.Path[..^".png".Length].Split('/', 3) is ["textures", var folder, var name])
            {
                RemapType[] types = folder switch
                {
                    "item" => [RemapType.Item],
                    "block" => [RemapType.Block, RemapType.Item],
                    "entity_icon" => [RemapType.EntityType],
                    _ => [],
                };
                Array.ForEach(types, type => Add(type, $"{file.Namespace}:{name}"));
            }
        }

        return this;
    }

    /// <summary>Adds the lines of a file, each <c>type id</c>. A line that is not is reported and skipped.</summary>
    public KnownIds AddFile(string path, Action<FileProblem> report)
    {
        foreach (var (index, line) in TextFile.Read(path).Split('\n').Index())
        {
            var place = new Place(path, index + 1);
            switch (line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries))
            {
                case [] or [['#', ..] or ['/', '/', ..], ..]:
                    break;
                case [var type, var id, .. var rest] when id.Contains(':') && rest is [] or [['#', ..], ..]:
                    ProblemException.SkipIfBroken("line", report, () => Add(Choices.Parse<RemapType>(type, "type", place), id));
                    break;
                default:
                    report(place.Error($"'{line.Trim()}' is not of the form 'item minecraft:stone'. The line is skipped."));
                    break;
            }
        }

        return this;
    }
}
