using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>How to read one translation.</summary>
/// <param name="HasTags">False for a fallback, in which only placeholders and <c>§</c> codes work.</param>
/// <param name="TextOf">The plain text of an argument that a tag's value names, or null if there is none.</param>
internal sealed record TranslationReading(bool HasTags, Func<string, string?> TextOf);

// A translation is markup with placeholders left open. Language files were written before Embers read tags in them, and are full
// of "/give <item> <count>" and "<%s> %s", so here brackets are a tag only where they could hardly be anything else.
internal sealed partial class MarkupParser
{
    /// <summary>The spans of a translation, with a <see cref="Placeholder"/> wherever an argument goes.</summary>
    public static MessageContent ParseTranslation(string text, MarkupOptions options, TranslationReading reading)
    {
        var parser = new MarkupParser(text, options, reading);
        parser.ReadAll();
        return new(parser._spans.Finish(trims: false), MessageSettings.Default)
        {
            Warnings = parser._warnings.ToImmutable(),
            Overflowed = parser.Overflowed,
        };
    }

    /// <summary>Whether a tag can start with <c>&lt;</c> and this character.</summary>
    public static bool MayFollowBracket(char first) => char.IsAsciiLetter(first) || first is '/' or '#' or '_';

    private int ReadSpecialInTranslation(int at, char next)
    {
        switch (_markup[at])
        {
            case '<' when _translation!.HasTags:
                return ReadAngleBracket(at, next);
            case '[' when _translation!.HasTags:
                return ReadOpener(at, ']');
            case '\\':
                return ReadEscape(at, next, EscapableAt(at + 1));
            case '{' or '%':
                return ReadPlaceholder(_markup, at, _spans, _open.Style);
            case '§' when FormatCode.Read(_markup.AsSpan(at)) is { } code:
                return Apply(code);

            // As in Minecraft, a code that means nothing is not shown.
            case '§':
                return next is >= '!' and <= '~' and not '%' ? 2 : 1;
            default:
                return 0;
        }
    }

    // A backslash is an escape only before what would otherwise be read, so "\{" in the help for a pattern stays as it is.
    private string EscapableAt(int at)
    {
        var unnumbered = 0;
        return _markup.AsSpan(at) switch
        {
            ['{', ..] when Placeholder.Read(_markup, at, ref unnumbered) is not null => "{",
            ['<', var first, ..] when _translation!.HasTags && MayFollowBracket(first) => "<",
            ['§', ..] when _translation!.HasTags => "§",
            _ => "",
        };
    }

    private int ReadPlaceholder(string text, int at, SpanWriter spans, SpanStyle style)
    {
        if (text.AsSpan(at).StartsWith("%%"))
        {
            spans.Add("%", style);
            return 2;
        }

        if (Placeholder.Read(text, at, ref _unnumbered) is not { } placeholder)
        {
            return 0;
        }

        spans.Add(placeholder, style);
        return placeholder.Source.Length;
    }

    /// <summary>
    /// Whether a known name in brackets is a tag, and not a word in a command's help such as <c>&lt;color&gt;</c>.
    /// </summary>
    private bool IsSurelyTag(Tag tag, TagDefinition? definition, ImmutableArray<EffectParameter> parameters)
    {
        var end = tag.Offset + tag.Length;
        var hasColon = _markup[tag.Offset + 1 + TagScanner.NameLength(_markup.AsSpan(tag.Offset + 1))] == ':';
        if (tag.IsSelfClosing || hasColon || definition is BreakTag || _values.Exists(value => !IsWord(value)))
        {
            return true;
        }

        if (tag.IsSquare || definition is InlineTag)
        {
            return false;
        }

        // With no closer, it must have its value and stand directly before what it styles, as in "<shake>Run!".
        var lacksValue = _values.Count == 0 && parameters.Any(parameter => parameter is { IsMain: true, Default: null });
        var rest = _markup.AsSpan(end);
        var isBeforeText = rest is [var next, ..] && (char.IsLetterOrDigit(next) || "{%<§¡¿\"“„«「".Contains(next));
        return HasCloser(tag.Meaning.Kind, end) || (isBeforeText && !lacksValue && definition is not SettingTag);
    }

    private static bool IsWord(TagValue value) =>
        value.Key is null && !value.Value.Any(character => char.IsAsciiDigit(character) || character is ':' or '{' or '#');

    /// <summary>
    /// Leaves out a tag that only the message itself may have, and says whether it did. The engine and the game must know that a
    /// message waits, what it offers and what its bars hold, and they never read a translation.
    /// </summary>
    private bool LeavesOut(Tag tag, TagDefinition? definition)
    {
        var why = definition switch
        {
            ChoiceTag or PromptTag or InputTag => "makes a message wait",
            SettingTag or DurationTag => "is for the whole message",
            BarTag => "is eased by the message",
            _ => null,
        };
        if (why is null)
        {
            return false;
        }

        _warnings.Add(tag.Offset, tag.Length, $"<{definition!.Name}> {why}, so it belongs in the message, and is left out here.");
        if (definition is not InlineTag)
        {
            Open(tag, new(definition.Name, ""));
        }

        return true;
    }
}
