using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>The values that replace each <c>{name}</c>. Of two with one name, the later wins.</summary>
internal readonly struct MarkupArguments
{
    // Up to this many, a search costs less than building an index.
    private const int Few = 8;

    private readonly Dictionary<string, int>? _index;

    public MarkupArguments(ReadOnlySpan<(string Name, string Value)> given, WarningList warnings)
    {
        All = [];
        if (given.IsEmpty)
        {
            return;
        }

        _index = given.Length > Few ? new(StringComparer.Ordinal) : null;
        var kept = new (string Name, string Value)[given.Length];
        var count = 0;
        foreach (var (name, value) in given)
        {
            if (name is not { Length: > 0 and <= MessageLimits.MaxId })
            {
                warnings.Add(
                    $"An argument's name has 1 to {MessageLimits.MaxId} characters; {WarningList.Quote(name)} is left out.");
                continue;
            }

            var at = IndexOf(kept.AsSpan(0, count), name) is >= 0 and var earlier ? earlier : count++;
            kept[at] = (name, value ?? "");
            _index?[name] = at;
        }

        All = [.. kept.AsSpan(0, count)];
    }

    public ImmutableArray<(string Name, string Value)> All { get; }

    /// <summary>The value of the argument that the text starts by naming, braces included, or null.</summary>
    public string? Match(ReadOnlySpan<char> text, out int length)
    {
        length = All.IsEmpty ? 0 : text[1..Math.Min(text.Length, MessageLimits.MaxId + 2)].IndexOfAny('}', '{') + 2;
        return length > 2 && text[length - 1] == '}' && IndexOf(All.AsSpan(), text[1..(length - 1)]) is >= 0 and var at
            ? All[at].Value
            : null;
    }

    private int IndexOf(ReadOnlySpan<(string Name, string Value)> arguments, ReadOnlySpan<char> name)
    {
        if (_index is not null)
        {
            return _index.TryFind(name, out var found) ? found : -1;
        }

        var at = arguments.Length - 1;
        while (at >= 0 && !name.SequenceEqual(arguments[at].Name))
        {
            at--;
        }

        return at;
    }
}
