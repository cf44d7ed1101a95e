namespace Embers.Actors;

/// <summary>Fills in the substitutions of a HOCON object, from the object itself or else from the environment.</summary>
internal sealed class HoconResolver(HoconObject root, Func<string, string?> variable)
{
    private const int MostSteps = 300;
    private const int MostCharacters = 1 << 20;
    private const int MostWork = 8 << 20;

    private readonly Dictionary<HoconNode, HoconNode?> _done = [];
    private readonly HashSet<HoconNode> _open = [];

    // While a field's value is worked out, a substitution of that field means the value that it had before.
    private readonly HashSet<HoconOverride> _lookingBack = [];
    private readonly List<HoconSubstitution> _chain = [];
    private long _work;

    /// <summary>The top-level keys that substitutions have read.</summary>
    public HashSet<string> Referenced { get; } = [];

    public HoconObject Resolve() => (HoconObject)Resolve(root)!;

    private static string NameOf(HoconSubstitution substitution) => $"${{{string.Join('.', substitution.Path)}}}";

    /// <summary>Null for a value that is only optional substitutions which have none.</summary>
    private HoconNode? Resolve(HoconNode? node)
    {
        while (node is HoconOverride field && _lookingBack.Contains(field))
        {
            node = field.Earlier;
        }

        if (node is null or HoconText)
        {
            return node;
        }

        if (_done.TryGetValue(node, out var value))
        {
            return value;
        }

        if (!_open.Add(node))
        {
            throw Cycle(node.Place);
        }

        if (_open.Count > MostSteps)
        {
            throw node.Place.Failure("its substitutions lead through too many others");
        }

        value = node switch
        {
            HoconObject members => ObjectOf(members.Place, members.Fields.Select(each => (each.Key, Resolve(each.Value)))),
            HoconList list => ListOf(list.Place, list.Items.Select(Resolve).OfType<HoconNode>()),
            HoconSubstitution substitution => Substitute(substitution),
            HoconJoin join => Join(join),
            _ => Override((HoconOverride)node),
        };
        _open.Remove(node);
        _done[node] = value;
        return value;
    }

    private Text.EmbersException Cycle(HoconPlace place) =>
        (_chain.Count > 0 ? _chain[^1].Place : place).Failure(
            $"its substitutions form a cycle: {string.Join(" -> ", _chain.Select(NameOf))}");

    private HoconNode? Override(HoconOverride field)
    {
        // A substitution of the field must not see the values that the field is given after this one, either.
        List<HoconOverride> hidden = [];
        for (var layer = field; layer is not null; layer = field.Later is HoconObject ? null : layer.Above)
        {
            if (_lookingBack.Add(layer))
            {
                hidden.Add(layer);
            }
        }

        var later = Resolve(field.Later);
        _lookingBack.ExceptWith(hidden);
        return later is null or HoconObject ? Merge(Resolve(field.Earlier), later) : later;
    }

    private HoconNode? Merge(HoconNode? earlier, HoconNode? later)
    {
        if (earlier is not HoconObject under || later is not HoconObject over)
        {
            return later ?? earlier;
        }

        var keys = under.Fields.Keys.Union(over.Fields.Keys);
        HoconNode? Merged(string key) => Merge(under.Fields.GetValueOrDefault(key), over.Fields.GetValueOrDefault(key));
        return ObjectOf(over.Place, keys.Select(key => (key, Merged(key))));
    }

    private HoconNode? Substitute(HoconSubstitution substitution)
    {
        _chain.Add(substitution);
        Referenced.Add(substitution.Path[0]);
        var isSelf = false;
        var found = Find([.. substitution.Scope, .. substitution.Path], ref isSelf) ?? Find(substitution.Path, ref isSelf);
        if (found is null && variable(string.Join('.', substitution.Path)) is { } text)
        {
            found = new HoconText(substitution.Place, text);
        }

        if (found is null && !substitution.IsOptional)
        {
            throw isSelf
                ? Cycle(substitution.Place)
                : substitution.Place.Failure($"{NameOf(substitution)} is neither a key nor an environment variable");
        }

        _chain.RemoveAt(_chain.Count - 1);
        return found;
    }

    private HoconNode? Find(string[] path, ref bool isSelf)
    {
        HoconNode? node = root;
        foreach (var key in path)
        {
            node = Child(node, key);
            isSelf |= node is HoconOverride field && _lookingBack.Contains(field);
        }

        return Resolve(node);
    }

    // Objects are entered without being resolved, so that one field may name its neighbour.
    private HoconNode? Child(HoconNode? parent, string key)
    {
        Stack<HoconNode> layers = [];
        while (parent is HoconOverride field && (field.Later is HoconObject || _lookingBack.Contains(field)))
        {
            if (!_lookingBack.Contains(field) && ((HoconObject)field.Later).Fields.TryGetValue(key, out var layer))
            {
                layers.Push(layer);
            }

            parent = field.Earlier;
        }

        var members = parent as HoconObject ?? Resolve(parent) as HoconObject;
        var bottom = members?.Fields.GetValueOrDefault(key);
        return layers.Aggregate(bottom, (earlier, later) => earlier is null ? later : new HoconOverride(earlier, later));
    }

    private HoconNode? Join(HoconJoin join)
    {
        var parts = join.Parts.Select(Resolve).OfType<HoconNode>().ToList();
        var values = parts.FindAll(part => part is not HoconText { IsSpace: true });
        if (values.Count == 0)
        {
            return null;
        }

        if (values.TrueForAll(value => value is HoconText))
        {
            Spend(join.Place, parts.Sum(part => part.Size), parts.Sum(part => part.Size), 0);
            return new HoconText(join.Place, string.Concat(parts.Cast<HoconText>().Select(part => part.Text)));
        }

        if (values.TrueForAll(value => value is HoconList))
        {
            Spend(join.Place, values.Sum(value => value.Size), 0, 0);
            return ListOf(join.Place, values.Cast<HoconList>().SelectMany(list => list.Items));
        }

        return values.TrueForAll(value => value is HoconObject)
            ? values.Aggregate((earlier, later) => Merge(earlier, later)!)
            : throw join.Place.Failure("texts, lists and objects cannot be joined to each other");
    }

    private HoconList ListOf(HoconPlace place, IEnumerable<HoconNode> resolved)
    {
        var items = resolved.ToList();
        var list = new HoconList(place, items)
        {
            Size = 2 + items.Sum(item => item.Size),
            Depth = 1 + items.Select(item => item.Depth).DefaultIfEmpty().Max(),
        };
        Spend(place, list.Size, items.Count, list.Depth);
        return list;
    }

    private HoconObject ObjectOf(HoconPlace place, IEnumerable<(string Key, HoconNode? Value)> resolved)
    {
        var fields = resolved.Where(field => field.Value is not null).ToList();
        var members = new HoconObject(place)
        {
            Fields = new(fields.Select(field => KeyValuePair.Create(field.Key, field.Value!))),
            Size = 2 + fields.Sum(field => field.Key.Length + field.Value!.Size),
            Depth = 1 + fields.Select(field => field.Value!.Depth).DefaultIfEmpty().Max(),
        };
        Spend(place, members.Size, 8 * (fields.Count + 1), members.Depth);
        return members;
    }

    /// <summary>A few substitutions that each repeat the one before can ask for more than any machine has.</summary>
    private void Spend(HoconPlace place, long size, long work, int depth)
    {
        _work += work;
        if (size > MostCharacters || _work > MostWork || depth > 2 * HoconParser.Deepest)
        {
            throw place.Failure($"its substitutions expand too far; the settings may have at most {MostCharacters} characters");
        }
    }
}
