namespace Embers.Ops;

/// <summary>The ID remaps of a config folder, checked and ready. It never changes, so threads may share it.</summary>
public sealed class RemapTable
{
    private const string DefaultNamespace = "minecraft:";

    private readonly RemapIndex[] _byType;

    private RemapTable(RemapIndex[] byType, int count, bool isComplete)
    {
        _byType = byType;
        Count = count;
        IsComplete = isComplete;
    }

    /// <summary>How many well-formed entries the files have.</summary>
    public int Count { get; }

    /// <summary>Whether every file could be read.</summary>
    internal bool IsComplete { get; }

    /// <summary>
    /// Reads <c>remapids/remaps/*.json</c> under a config folder. What is broken is reported, and the rest applies.
    /// </summary>
    public static RemapTable Load(string configFolder, Action<FileProblem> report, KnownIds? known = null)
    {
        var (remaps, complete) = RemapFiles.Read(configFolder, report);
        var check = new RemapCheck();
        known ??= new();
        RemapIndex[] byType = [.. Enum.GetValues<RemapType>().Select(type => check.Build(type, remaps, known[type]))];
        foreach (var problem in check.Problems)
        {
            report(problem);
        }

        return new(byType, remaps.Count, complete);
    }

    /// <summary>The final id, which is <paramref name="id"/> itself where no remap applies. A tag starts with <c>#</c>.</summary>
    public string Resolve(string id, RemapType type)
    {
        var full = Qualify(id);
        var result = _byType[(int)type].Resolve(full);
        return result == full ? id : result;
    }

    /// <summary>The same, with each hop and where it was written.</summary>
    public RemapTrace Explain(string id, RemapType type) =>
        _byType[(int)type].Trace(Qualify(id)) with { Result = Resolve(id, type) };

    /// <summary>The final id by the remaps of one type, as far along the chain as each passes a test.</summary>
    internal string Resolve(string id, RemapType type, Predicate<Remap> applies)
    {
        var index = _byType[(int)type];
        var start = Qualify(id);
        var end = index.Resolve(start);
        var at = start;
        while (at != end && index.Next(at) is { } step && applies(step.Remap))
        {
            at = step.To;
        }

        return at == start ? id : at;
    }

    /// <summary>Whether the remaps of any type send an id elsewhere, and where.</summary>
    internal string? MovedTo(string id, bool exactOnly) => _byType
        .Where(index => !exactOnly || index.HasExact(id))
        .Select(index => index.Resolve(id))
        .FirstOrDefault(result => result != id);

    internal bool IsKnown(string id, RemapType type) => _byType[(int)type].Known.Contains(id);

    /// <summary>This table's registry types with the reloadable types of a newer one.</summary>
    internal RemapTable WithReloadableOf(RemapTable newer) => new(
        [.. Enum.GetValues<RemapType>().Select(type => (Remap.IsRegistry(type) ? this : newer)._byType[(int)type])],
        Math.Max(Count, newer.Count),
        newer.IsComplete);

    internal static string Qualify(string id) => id.Contains(':') ? id : id.Insert(id.StartsWith('#') ? 1 : 0, DefaultNamespace);
}
