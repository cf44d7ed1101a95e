using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>What replaces one <c>{name}</c>.</summary>
/// <param name="Text">The value, or the key of the translation.</param>
/// <param name="Translation">The translation, if it is one.</param>
/// <param name="Length">The length of the value as it was given.</param>
internal readonly record struct ArgumentValue(string Text, InlineTranslation? Translation, int Length);

/// <summary>The values that replace each <c>{name}</c>. Of two with one name, the later wins.</summary>
internal readonly struct MarkupArguments
{
    // Up to this many, a search costs less than building an index.
    private const int Few = 8;

    // Bounds the search for near misses, which compares each unfilled name with every argument.
    private const int MostComparisons = 1000;

    private readonly Dictionary<string, int>? _index;

    // By the place of each argument. Null if none is a translation.
    private readonly InlineTranslation?[]? _translations;

    /// <param name="given">The arguments as they were sent.</param>
    /// <param name="warnings">Told of each that cannot be used.</param>
    /// <param name="readsTranslations">False if only <see cref="All"/> is wanted.</param>
    public MarkupArguments(ReadOnlySpan<(string Name, string Value)> given, WarningList warnings, bool readsTranslations = true)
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

            var unmarked = TranslatedArgument.Unmarked(name);
            var at = IndexOf(kept.AsSpan(0, count), unmarked) is >= 0 and var earlier ? earlier : count++;
            kept[at] = (name, value ?? "");
            _index?[unmarked] = at;
        }

        for (var i = 0; readsTranslations && i < count; i++)
        {
            if (TranslatedArgument.IsMarked(kept[i].Name))
            {
                _translations ??= new InlineTranslation?[count];
                _translations[i] = ReadTranslation(kept[i].Name, kept[i].Value, warnings);
            }
        }

        All = [.. kept.AsSpan(0, count)];
    }

    public ImmutableArray<(string Name, string Value)> All { get; }

    /// <summary>The length of the <c>{name}</c> that a text starts with, braces included, or 0.</summary>
    public static int BracedLength(ReadOnlySpan<char> text)
    {
        var length = text[1..Math.Min(text.Length, MessageLimits.MaxId + 2)].IndexOfAny('}', '{') + 2;
        return length > 2 && text[length - 1] == '}' ? length : 0;
    }

    /// <summary>The value of the argument that the text starts by naming, braces included, or null.</summary>
    public ArgumentValue? Match(ReadOnlySpan<char> text, out int length)
    {
        length = All.IsEmpty ? 0 : BracedLength(text);
        return length > 0 ? Find(text[1..(length - 1)]) : null;
    }

    public ArgumentValue? Find(ReadOnlySpan<char> name)
    {
        if (IndexOf(All.AsSpan(), name) is not (>= 0 and var at))
        {
            return null;
        }

        var translation = _translations?[at];
        return new ArgumentValue(translation?.Key ?? All[at].Value, translation, All[at].Value.Length);
    }

    /// <summary>Warns of each <c>{name}</c> that no argument fills, though one is a letter case or a slip away.</summary>
    public void WarnOfNearMisses(string markup, WarningList warnings)
    {
        var compared = 0;
        for (var at = All.IsEmpty ? -1 : markup.IndexOf('{'); at >= 0; at = markup.IndexOf('{', at + 1))
        {
            var isEscaped = at > 0 && markup[at - 1] == '\\';
            var isFilled = Match(markup.AsSpan(at), out var length) is not null;
            if (isEscaped || isFilled || length == 0)
            {
                continue;
            }

            compared += All.Length;
            if (compared > MostComparisons)
            {
                return;
            }

            var name = markup.Substring(at + 1, length - 2);
            var names = All.Select(argument => TranslatedArgument.Unmarked(argument.Name)).ToList();
            var meant = names.Find(each => each.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? KnownKeys.Meant(name, names);
            if (meant is not null)
            {
                var hint = $"Did you mean {WarningList.Quote(meant)}?";
                warnings.Add(at, length, $"There is no argument {WarningList.Quote(name)}, so the braces show. {hint}");
            }
        }
    }

    private static InlineTranslation? ReadTranslation(string name, string value, WarningList warnings)
    {
        try
        {
            var translation = TranslatedArgument.Read(value);
            var clamped = TagNames.Of(translation).ClampAny(translation, new MessageClamp(warnings));
            return value.Length > 0 ? (InlineTranslation)clamped : null;
        }
        catch (EmbersException e)
        {
            warnings.Add($"The argument {WarningList.Quote(name)} shows as text. {e.Message}");
            return null;
        }
    }

    private int IndexOf(ReadOnlySpan<(string Name, string Value)> arguments, ReadOnlySpan<char> name)
    {
        if (_index is not null)
        {
            return _index.TryFind(name, out var found) ? found : -1;
        }

        var at = arguments.Length - 1;
        while (at >= 0 && !name.SequenceEqual(TranslatedArgument.Unmarked(arguments[at].Name)))
        {
            at--;
        }

        return at;
    }
}
