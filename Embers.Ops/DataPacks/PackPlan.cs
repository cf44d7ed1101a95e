using System.Text.Json.Nodes;
using Embers.Text;

namespace Embers.Ops;

/// <summary>Works out the files of a rewritten pack. It writes nothing.</summary>
internal sealed class PackPlan(RemapTable remaps, Dictionary<string, Func<Stream>> input, string pack, Action<FileProblem> report)
{
    private readonly HashSet<(RemapType Type, string Id)> _unmoved = [];

    public List<PackChange> Changes { get; } = [];

    /// <summary>Every file of the result, by its path.</summary>
    public SortedDictionary<string, Func<Stream>> Files { get; } = new(StringComparer.Ordinal);

    public PackPlan Make()
    {
        var documents = ReadDocuments();
        if (documents.Count == 0)
        {
            report(new Place(pack, 0).Warning(
                "There is no tag, recipe, loot table or advancement under data/. Is this the pack's top folder?"));
        }

        var taken = input.Keys.ToHashSet();
        var byTarget = documents.GroupBy(document => TargetOf(document, taken)).ToList();
        foreach (var group in byTarget)
        {
            Rewrite(group.Key, [.. group.OrderBy(document => document.File != group.Key)]);
        }

        return this;
    }

    private Place PlaceOf(Document document) => new(Path.Combine(pack, document.File.Path), 0);

    private List<Document> ReadDocuments()
    {
        List<Document> documents = [];
        foreach (var (path, open) in input.OrderBy(file => file.Key, StringComparer.Ordinal))
        {
            var name = Path.Combine(pack, path);
            if (DataFile.Parse(path) is { } file && PackInput.ReadAll(open, name, report) is { } bytes
                && DataJson.Parse(bytes, name, report) is { } json)
            {
                documents.Add(new(file, json));
            }
            else
            {
                Files[path] = open;
            }
        }

        return documents;
    }

    private DataFile TargetOf(Document document, HashSet<string> taken)
    {
        var file = document.File;
        if (file.Type is not { } type)
        {
            return file;
        }

        // A tag that becomes an item has no file to move to.
        var target = file with { Id = remaps.Resolve(file.Id, type, remap => type != RemapType.Tag || remap.Target[0] == '#') };
        if (target == file)
        {
            return file;
        }

        var collision = type == RemapType.Tag ? null : CollisionOf(file, target, type, taken);
        var isMeant = remaps.Resolve(file.Id, type, remap => remap.ListsTypes) == target.Id;
        if (Files.ContainsKey(target.Path))
        {
            collision = $"{target.Path} has that name and cannot be read";
            isMeant = false;
        }

        if (collision is not null && !isMeant)
        {
            report(PlaceOf(document).Warning($"It is remapped to {target.Id}, but {collision}. It keeps its name."));
            _unmoved.Add((type, file.Id));
            return file;
        }

        // A collision within the pack is named when the loser is left out.
        if (taken.Add(target.Path) && collision is not null)
        {
            report(PlaceOf(document).Warning($"It is renamed to {target.Id}, although {collision}."));
        }

        return target;
    }

    private string? CollisionOf(DataFile file, DataFile target, RemapType type, HashSet<string> taken)
    {
        if (taken.Contains(target.Path))
        {
            return $"that collides with {target.Path}";
        }

        if (remaps.IsKnown(target.Id, type))
        {
            return $"that collides with a known {Choices.Spell(type)}, which it would replace";
        }

        return target.Id.StartsWith("minecraft:", StringComparison.Ordinal)
            ? $"that may collide with the game's own {Choices.Spell(file.Kind).Replace('_', ' ')}, which it would replace"
            : null;
    }

    private void Rewrite(DataFile target, List<Document> sources)
    {
        var first = sources[0];
        var original = first.Json.DeepClone();
        if (target.Kind == DataKind.Tag)
        {
            sources.ForEach(WarnOfNearMisses);
            TagMerger.Merge(target, sources.ConvertAll(source => source.Json), first.File != target, remaps);
        }
        else
        {
            new IdReplacer(remaps, target, _unmoved).Replace(first.Json);
            foreach (var loser in sources.Skip(1))
            {
                report(PlaceOf(loser).Warning(
                    $"It is remapped to {target.Id}, which {first.File.Path} already gives, so it is left out."));
            }
        }

        var isEdited = !JsonNode.DeepEquals(first.Json, original);
        Files[target.Path] = isEdited ? () => new MemoryStream(DataJson.Write(first.Json)) : input[first.File.Path];
        if (isEdited || sources.Exists(source => source.File != target))
        {
            Changes.Add(new(target.Path, sources.ConvertAll(source => source.File.Path)));
        }
    }

    private void WarnOfNearMisses(Document tag)
    {
        foreach (var warning in tag.Json.Select(member => KnownKeys.NearMiss(member.Key, TagMerger.Keys)).OfType<string>())
        {
            report(PlaceOf(tag).Warning(warning));
        }
    }

    private sealed record Document(DataFile File, JsonObject Json);
}
