using System.Text;

namespace Embers.Ops;

/// <summary>What lookups can ask about, beyond the file.</summary>
internal sealed record Surroundings(
    IReadOnlyDictionary<string, string> System, Func<string, string?> Variable, DateTimeOffset Now);

/// <summary>
/// Fills in <c>${name}</c> and the <c>sys</c>, <c>env</c>, <c>date</c>, <c>lower</c> and <c>upper</c> lookups, each with any
/// <c>:-default</c>. Those that need an entry are left for the layout, and nothing else is ever resolved.
/// </summary>
/// <param name="surroundings">The system properties, the environment and the time.</param>
/// <param name="isVersion1">Log4j 1 lets a system property win over the file's, and makes nothing of a name that has no
/// value.</param>
/// <param name="report">Told of each name that has no value.</param>
internal sealed class Lookups(Surroundings surroundings, bool isVersion1, Action<FileProblem> report)
{
    private const int MostSteps = 1000;
    private const int Deepest = 32;
    private const int Longest = 1 << 16;

    private readonly HashSet<string> _open = [];
    private int _steps;

    public Dictionary<string, string> Properties { get; } = [];

    public PlacedText Fill(string text, Place place)
    {
        _steps = 0;
        _open.Clear();
        return new(Expand(text, place, 0), place);
    }

    public PlacedText Fill(PlacedText value) => Fill(value.Text, value.Place);

    private string Expand(string text, Place place, int depth)
    {
        var filled = new StringBuilder();
        var at = 0;
        while (text.IndexOf("${", at, StringComparison.Ordinal) is >= 0 and var sign
            && Braces.End(text, sign + 2) is >= 0 and var end)
        {
            _steps++;
            if (_steps > MostSteps || depth > Deepest || filled.Length > Longest)
            {
                throw place.Failure("A ${…} expands into too much: is there a property that repeats others many times over?");
            }

            // A doubled sign puts a lookup off until it is used, which matters only for those that need an entry.
            var isPutOff = sign > at && text[sign - 1] == '$';
            var lookup = text[(sign + 2)..end];
            filled.Append(text.AsSpan(at..(isPutOff ? sign - 1 : sign)));
            filled.Append(isPutOff && EntryLookups.NeedsEntry(lookup)
                ? $"${{{Expand(lookup, place, depth + 1)}}}"
                : Value(lookup, place, depth + 1));
            at = end + 1;
        }

        return filled.Append(text.AsSpan(at)).ToString();
    }

    private string Value(string lookup, Place place, int depth)
    {
        var split = DefaultStart(lookup);
        var name = Expand(split < 0 ? lookup : lookup[..split], place, depth);
        var (kind, key) = name.Split(':', 2) is [var prefix, var rest] ? (prefix.ToLowerInvariant(), rest) : ("", name);
        var isKnown = kind is "" or "sys" or "env" or "date" or "lower" or "upper" || EntryLookups.NeedsEntry(name);
        if (!isKnown)
        {
            report(place.Warning($"${{{name}}} is a kind of lookup that is never resolved here."));
        }

        // As in Log4j, a lookup that finds nothing falls back on the file's property of the same name.
        if ((Outside(kind, key, place, depth) ?? Property(key, place, depth)) is { } found)
        {
            return found;
        }

        if (split >= 0)
        {
            return Expand(lookup[(split + 2)..], place, depth);
        }

        if (kind is "" && _open.Contains(key))
        {
            throw place.Failure($"${{{key}}} refers to itself.");
        }

        if (isKnown && !EntryLookups.NeedsEntry(name))
        {
            report(place.Warning($"${{{name}}} has no value.{Text.Spelling.Hint(key, Properties.Keys.Except([key]))}"));
        }

        return isVersion1 ? "" : $"${{{name}}}";
    }

    /// <summary>Where the <c>:-</c> of this lookup stands, and not that of one inside it; or -1.</summary>
    private static int DefaultStart(string lookup)
    {
        for (var at = 0; at < lookup.Length; at++)
        {
            if (lookup[at] == '{')
            {
                at = Math.Max(at, Braces.End(lookup, at + 1));
            }
            else if (lookup.AsSpan(at).StartsWith(":-"))
            {
                return at;
            }
        }

        return -1;
    }

    private string? Outside(string kind, string key, Place place, int depth) => kind switch
    {
        "" when isVersion1 && surroundings.System.TryGetValue(key, out var value) => Expand(value, place, depth),
        "sys" => surroundings.System.GetValueOrDefault(key),
        "env" => surroundings.Variable(key),
        "lower" => key.ToLowerInvariant(),
        "upper" => key.ToUpperInvariant(),
        "date" => JavaDate.OfLookup(key, new(Dialect.Version2, place, report)).Format(surroundings.Now),
        _ => null,
    };

    private string? Property(string key, Place place, int depth)
    {
        if (!Properties.TryGetValue(key, out var value))
        {
            return key == "hostName" && !isVersion1 ? Environment.MachineName : null;
        }

        if (!_open.Add(key))
        {
            return null;
        }

        var expanded = Expand(value, place, depth);
        _open.Remove(key);
        return expanded;
    }
}
