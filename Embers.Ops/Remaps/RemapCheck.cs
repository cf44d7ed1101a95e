namespace Embers.Ops;

/// <summary>Builds the index of each type and finds what is wrong in it. What holds for several types is said once.</summary>
internal sealed class RemapCheck
{
    // A wildcard such as a:* -> a:x* never repeats an id, so the search for a cycle has to give up somewhere.
    private const int MaxWildcardHops = 200;

    private readonly OrderedDictionary<FileProblem, List<RemapType>> _found = [];

    public IEnumerable<FileProblem> Problems => _found.Select(found => found.Value.Count == Enum.GetValues<RemapType>().Length
        ? found.Key
        : found.Key with { Message = $"{found.Key.Message} [{string.Join(", ", found.Value.Select(Choices.Spell))}]" });

    public RemapIndex Build(RemapType type, List<Remap> remaps, IReadOnlySet<string> known)
    {
        var index = new RemapIndex(type, known);
        foreach (var remap in remaps.Where(remap => remap.Types.Contains(type)))
        {
            if (index.Add(remap) is { } earlier)
            {
                Add(type, Override(remap, earlier));
            }
        }

        var searched = new HashSet<string>();
        var inCycle = new HashSet<string>();
        foreach (var id in index.HasWildcards ? index.Sources.Concat(known) : index.Sources)
        {
            if (index.Next(id) is not var (remap, _))
            {
                continue;
            }

            foreach (var loser in remap.IsWildcard ? index.WildcardsFor(id).Skip(1) : [])
            {
                Add(type, Override(remap, loser));
            }

            if (index.End(id) is not { } end)
            {
                Reject(type, index, id, searched, inCycle);
            }
            else if (!end.Contains('*') && !index.Accepts(end))
            {
                Add(type, remap.Place.Warning($"{id} -> {end} is skipped: {end} is not a known id."));
            }
        }

        return index;
    }

    private static FileProblem Override(Remap winner, Remap loser) =>
        winner.Place.Warning($"{winner.Source} -> {winner.Target} overrides {loser.Source} -> {loser.Target} of {loser.Place}.");

    private void Reject(RemapType type, RemapIndex index, string id, HashSet<string> searched, HashSet<string> inCycle)
    {
        if (FindCycle(index, id, searched) is [var first, ..] cycle)
        {
            inCycle.UnionWith(cycle);
            Add(
                type,
                index.Next(first)!.Value.Remap.Place.Error($"A cycle is rejected: {string.Join(" -> ", cycle.Append(first))}."));
        }

        if (!inCycle.Contains(id) && index.Trace(id) is { Steps: [var start, ..] } trace)
        {
            var chain = string.Join(" -> ", trace.Steps.Select(step => step.To).Prepend(id));
            Add(type, new Place(start.File, start.Line).Error($"{id} is rejected, because {trace.Refusal}: {chain}."));
        }
    }

    /// <summary>Walks on from an id. No id is walked twice, so all the searches together take linear time.</summary>
    private static List<string> FindCycle(RemapIndex index, string id, HashSet<string> searched)
    {
        List<string> path = [];
        for (var wildcardHops = 0; wildcardHops < MaxWildcardHops && index.Next(id) is { } step; id = step.To)
        {
            if (!searched.Add(id))
            {
                return [.. path.SkipWhile(earlier => earlier != id)];
            }

            path.Add(id);
            wildcardHops += step.Remap.IsWildcard ? 1 : 0;
        }

        return [];
    }

    private void Add(RemapType type, FileProblem problem)
    {
        if (!_found.TryAdd(problem, [type]) && !_found[problem].Contains(type))
        {
            _found[problem].Add(type);
        }
    }
}
