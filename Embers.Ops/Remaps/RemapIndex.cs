namespace Embers.Ops;

/// <summary>The remaps of one type. The time to find one does not grow with their number.</summary>
internal sealed class RemapIndex(RemapType type, IReadOnlySet<string> known)
{
    public const int MaxHops = 10;

    private readonly Dictionary<string, Remap> _exact = [];

    // Wildcards are filed under the text before their first star and after their last.
    private readonly Dictionary<(string Prefix, string Suffix), List<Remap>> _wildcards = [];
    private readonly HashSet<(int Prefix, int Suffix)> _shapes = [];

    public IReadOnlySet<string> Known => known;

    /// <summary>
    /// Every source as written. A wildcard matches its own text, so that text can stand for all that it matches.
    /// </summary>
    public IEnumerable<string> Sources =>
        _exact.Keys.Concat(_wildcards.Values.SelectMany(all => all).Select(remap => remap.Source));

    public bool HasWildcards => _wildcards.Count > 0;

    public bool HasExact(string id) => _exact.ContainsKey(id);

    /// <summary>Adds a remap, and returns the earlier one of the same source that it replaces.</summary>
    public Remap? Add(Remap remap)
    {
        Remap? earlier;
        if (!remap.IsWildcard)
        {
            _exact.TryGetValue(remap.Source, out earlier);
            _exact[remap.Source] = remap;
            return earlier;
        }

        var key = (
            Prefix: remap.Source[..remap.Source.IndexOf('*')],
            Suffix: remap.Source[(remap.Source.LastIndexOf('*') + 1)..]);
        _wildcards.TryAdd(key, []);
        var alike = _wildcards[key];
        _shapes.Add((key.Prefix.Length, key.Suffix.Length));
        earlier = alike.Find(other => other.Source == remap.Source);
        alike.RemoveAll(other => other == earlier);
        alike.Add(remap);
        return earlier;
    }

    /// <summary>The wildcards that compete for an id, the winner first.</summary>
    public IEnumerable<Remap> WildcardsFor(string id) => _exact.ContainsKey(id) ? [] : _shapes
        .Where(shape => shape.Prefix + shape.Suffix < id.Length)
        .SelectMany(shape => _wildcards.GetValueOrDefault((id[..shape.Prefix], id[^shape.Suffix..])) ?? [])
        .Where(remap => remap.Expand(id) is not null)
        .OrderByDescending(remap => remap.Order);

    public (Remap Remap, string To)? Next(string id)
    {
        if (_exact.TryGetValue(id, out var exact))
        {
            return (exact, exact.Target);
        }

        var wildcard = HasWildcards ? WildcardsFor(id).FirstOrDefault() : null;
        return wildcard?.Expand(id) is { } to && to != id ? (wildcard, to) : null;
    }

    /// <summary>Where the chain from <paramref name="id"/> ends, or null if it has not within the limit.</summary>
    public string? End(string id)
    {
        for (var hops = 0; Next(id) is { } step; id = step.To)
        {
            hops++;
            if (hops > MaxHops)
            {
                return null;
            }
        }

        return id;
    }

    public bool Accepts(string target) => !Remap.IsRegistry(type) || known.Count == 0 || known.Contains(target);

    public string Resolve(string id) => End(id) is { } end && Accepts(end) ? end : id;

    public RemapTrace Trace(string id)
    {
        var steps = new List<RemapStep>();
        var seen = new HashSet<string>();
        var at = id;
        for (; steps.Count <= MaxHops && seen.Add(at) && Next(at) is { } step; at = step.To)
        {
            steps.Add(new(at, step.To, step.Remap.Place.File, step.Remap.Place.Line));
        }

        var refusal = steps.Count switch
        {
            0 => null,
            _ when steps.Exists(step => step.From == at) => "the chain is a cycle",
            > MaxHops => $"the chain is longer than {MaxHops} hops",
            _ => Accepts(at) ? null : $"{at} is not a known {Choices.Spell(type)}",
        };
        return new(refusal is null ? at : id, steps, refusal);
    }
}
