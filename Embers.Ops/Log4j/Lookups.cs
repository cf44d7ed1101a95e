using System.Text;

namespace Embers.Ops;

/// <summary>
/// Fills in <c>${name}</c>, <c>${sys:name}</c> and <c>${env:NAME}</c>, each with any <c>:-default</c>. Nothing else is ever
/// resolved.
/// </summary>
/// <param name="options">The system properties and the environment.</param>
/// <param name="isVersion1">Log4j 1 lets a system property win over the file's, and makes nothing of a name that has no
/// value.</param>
/// <param name="report">Told of each name that has no value.</param>
internal sealed class Lookups(Log4jOptions options, bool isVersion1, Action<FileProblem> report)
{
    private const int MostSteps = 1000;

    private int _steps;

    public Dictionary<string, string> Properties { get; } = [];

    public string Fill(string text, Place place)
    {
        _steps = 0;
        return Expand(text, place, 0);
    }

    private string Expand(string text, Place place, int depth)
    {
        var filled = new StringBuilder();
        for (var at = 0; at < text.Length; at++)
        {
            // A doubled sign puts a lookup off until it is used, which for all but a date is no different.
            var start = text.AsSpan(at).StartsWith("$${") ? at + 3 : text.AsSpan(at).StartsWith("${") ? at + 2 : -1;
            if (start < 0 || Braces.End(text, start) is not (>= 0 and var end))
            {
                filled.Append(text[at]);
                continue;
            }

            filled.Append(
                ++_steps > MostSteps || depth > 16
                    ? throw place.Failure("A ${…} refers to itself.")
                    : Value(text[start..end], place, depth + 1));
            at = end;
        }

        return filled.ToString();
    }

    private string Value(string lookup, Place place, int depth)
    {
        var parts = lookup.Split(":-", 2);
        var name = Expand(parts[0], place, depth);
        var (found, isKnown) = name.Split(':', 2) switch
        {
            ["sys", var key] => (options.Properties.GetValueOrDefault(key) ?? Properties.GetValueOrDefault(key), true),
            ["env", var key] => (options.Variable(key), true),
            ["date", var format] => ($"%d{{{format}}}", true),
            [_, _] => (null, false),
            _ => ((isVersion1 ? options.Properties.GetValueOrDefault(name) : null) ?? Properties.GetValueOrDefault(name), true),
        };
        if (!isKnown || (found is null && parts.Length == 1))
        {
            report(
                place.Warning(
                    isKnown ? $"${{{name}}} has no value." : $"${{{name}}} is a kind of lookup that is never resolved here."));
        }

        return (found ?? parts.ElementAtOrDefault(1)) is { } value ? Expand(value, place, depth)
            : isVersion1 ? ""
            : $"${{{lookup}}}";
    }
}

internal static class Braces
{
    /// <summary>Where the brace that was opened just before <paramref name="start"/> is closed, or -1.</summary>
    public static int End(string text, int start)
    {
        for (var (at, depth) = (start, 1); at < text.Length; at++)
        {
            if ((depth += text[at] switch { '{' => 1, '}' => -1, _ => 0 }) == 0)
            {
                return at;
            }
        }

        return -1;
    }
}
