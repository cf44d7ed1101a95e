using System.Collections.Immutable;
using System.Text;

namespace Embers.Text;

/// <summary>Turns one of Minecraft's text components, in JSON or in the NBT of its newer commands, into markup.</summary>
internal sealed class TextComponent
{
    private static readonly string[] Contents = ["text", "translate", "extra", "keybind", "selector", "score", "nbt"];

    private static readonly (string Key, string Tag)[] Flags =
        [("bold", "b"), ("italic", "i"), ("underlined", "u"), ("strikethrough", "s"), ("obfuscated", "obf")];

    private static readonly string[] Styles =
    [
        .. Flags.Select(flag => flag.Key), "color", "font", "clickEvent", "click_event", "hoverEvent", "hover_event",
    ];

    /// <summary>Keys that go with a content, and those that do nothing outside the game's chat.</summary>
    private static readonly string[] Others =
        ["type", "with", "index", "fallback", "insertion", "separator", "interpret", "source", "block", "entity", "storage"];

    private static readonly string[] Keys = [.. Contents, .. Styles, .. Others];

    private readonly StringBuilder _markup = new();
    private readonly Action<string> _warn;
    private readonly Func<string, string?>? _nameOf;
    private readonly bool _isTranslation;

    // How many translations this component is an argument of.
    private readonly int _depth;

    private TextComponent(Action<string> warn, Func<string, string?>? nameOf, bool isTranslation = false, int depth = 0)
    {
        _warn = warn;
        _nameOf = nameOf;
        _isTranslation = isTranslation;
        _depth = depth;
    }

    /// <summary>Whether a text starts with a brace and one of a component's keys, as <c>{"text":</c> does.</summary>
    public static bool StartsOne(ReadOnlySpan<char> text)
    {
        var rest = text is ['{', .. var inside] ? inside.TrimStart().TrimStart("\\\"'") : [];
        var name = rest[..TagScanner.NameLength(rest)];
        return rest[name.Length..].TrimStart("\\\"' ") is [':', ..] && Keys.Contains(name.ToString());
    }

    /// <summary>The markup for a text that is one whole component; or null for any other text.</summary>
    /// <param name="text">What a sender gave as a message.</param>
    /// <param name="warn">Told of each part that only the game could fill in, or that is not read.</param>
    /// <param name="nameOf">Given a selector, the name of the player whom it means, if that is known.</param>
    /// <exception cref="EmbersException">The component is nested too deeply, or is too large.</exception>
    public static string? ToMarkup(string text, Action<string> warn, Func<string, string?>? nameOf = null)
    {
        if (!MayBeOne(text) || Read(text) is not { } root || !HasContent(root))
        {
            return null;
        }

        return new TextComponent(warn, nameOf).MarkupOf(root);
    }

    /// <summary>
    /// The translation for a component that is a value in a language file, where <c>{"index":0}</c> is an argument.
    /// </summary>
    /// <exception cref="EmbersException">The component is nested too deeply, or is too large.</exception>
    public static string ToTranslation(SnbtValue component, Action<string> warn) =>
        new TextComponent(warn, null, isTranslation: true).MarkupOf(component);

    /// <summary>Whether an object has a content, and no key that a component cannot have.</summary>
    public static bool HasKeysOfOne(IReadOnlyCollection<string> keys) =>
        keys.All(Keys.Contains) && keys.Any(key => key == "index" || Contents.Contains(key));

    // Most markup that starts with a bracket starts with a setting or an argument, and is not worth reading twice.
    public static bool MayBeOne(ReadOnlySpan<char> text)
    {
        var rest = text.TrimStart("[ \t\r\n");
        var isInList = text.TrimStart() is ['[', ..];
        return StartsOne(rest) || (isInList && rest is ['"' or '\'', ..]) || rest is ['{', '"', ..];
    }

    private static SnbtValue? Read(string text)
    {
        try
        {
            return Snbt.Parse(text);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static bool HasContent(SnbtValue value) =>
        value.Items?.Exists(HasContent) ?? Contents.Any(key => value[key] is not null);

    // Its own text is never markup, as a server's may hold a player's words. Arguments still work in it, and so do
    // codes, unless it is a translation's argument.
    private string Escaped(string text) => string.Concat(text.Select((character, at) => character switch
    {
        '<' when !_isTranslation || (at + 1 < text.Length && MarkupParser.MayFollowBracket(text[at + 1])) => "\\<",
        '§' when _depth > 0 => "\\§",
        '{' when _depth > 0 && text.AsSpan(at) is [_, '#', ..] => "\\{",
        '[' or '&' or '\\' when !_isTranslation => $"\\{character}",

        // A translation has no escape for a backslash, so a word joiner keeps it from escaping what follows.
        '\\' when at + 1 == text.Length || text[at + 1] is '<' or '{' or '§' => "\\\u2060",
        _ => $"{character}",
    }));

    private string MarkupOf(SnbtValue component)
    {
        Write(component, ImmutableSortedDictionary<string, string>.Empty);
        return _markup.ToString();
    }

    /// <summary>Writes a component, and gives the style that it hands down: the opener of each tag, by the tag's name.</summary>
    private ImmutableSortedDictionary<string, string> Write(SnbtValue part, ImmutableSortedDictionary<string, string> style)
    {
        // In a list, the first is the parent of the rest.
        if (part.Items is [var first, .. var rest])
        {
            style = Write(first, style);
            rest.ForEach(child => Write(child, style));
            return style;
        }

        style = StyleOf(part, style);
        if (ContentOf(part) is { Length: > 0 } content)
        {
            _markup.AppendJoin("", style.Values).Append(content).AppendJoin("", style.Keys.Select(tag => $"</{tag}>"));
            if (_markup.Length > MessageLimits.MaxExpandedSize)
            {
                throw new EmbersException($"The text component expands to more than {MessageLimits.MaxExpandedSize} characters.");
            }
        }

        ChildrenOf(part).ForEach(child => Write(child, style));
        return style;
    }

    private static List<SnbtValue> ChildrenOf(SnbtValue part) => part["extra"] is { } extra ? extra.Items ?? [extra] : [];

    private ImmutableSortedDictionary<string, string> StyleOf(SnbtValue part, ImmutableSortedDictionary<string, string> style)
    {
        foreach (var key in (part.Members?.Keys.AsEnumerable() ?? []).Except(Keys, StringComparer.OrdinalIgnoreCase))
        {
            _warn($"A text component's {WarningList.Quote(key)} is not read.{Spelling.Hint(key, Keys)}");
        }

        foreach (var (key, tag) in Flags)
        {
            if (part[key]?.Flag is { } isOn)
            {
                style = isOn ? style.SetItem(tag, $"<{tag}>") : style.Remove(tag);
            }
        }

        if (part["color"]?.Text is { } color)
        {
            var opener = $"<color value={TagScanner.Quote(color)}>";
            style = color == "reset" ? style.Remove("color") : style.SetItem("color", opener);
        }

        if (part["font"]?.Text is { } font)
        {
            style = style.SetItem("font", $"<font name={TagScanner.Quote(font)}>");
        }

        foreach (var tag in (string[])["click", "hover"])
        {
            if ((part[$"{tag}Event"] ?? part[$"{tag}_event"]) is { Members: not null } given)
            {
                var action = TagScanner.Quote(given["action"]?.Text ?? "");
                style = style.SetItem(tag, $"<{tag} action={action} value={TagScanner.Quote(PayloadOf(given))}>");
            }
        }

        return style;
    }

    // Its key is "value", "contents", "url", "command" or "page", by the action and the game's version.
    private string PayloadOf(SnbtValue interaction)
    {
        var payload = interaction.Members!
            .FirstOrDefault(member => !member.Key.Equals("action", StringComparison.OrdinalIgnoreCase));
        return payload.Value is null ? "" : payload.Value["id"]?.Text ?? WordsOf(payload.Value);
    }

    private string ContentOf(SnbtValue part)
    {
        if (part["translate"]?.Text is { } key)
        {
            return TranslationOf(key, part);
        }

        if (_isTranslation && part["index"]?.Number is >= 0 and < MessageLimits.MaxList and var index)
        {
            return $"%{Placeholder.NameOfPlace((int)index + 1)}$s";
        }

        // The game shows the key that is bound. The name of the control is the next best thing.
        if (part["keybind"]?.Text is { } control)
        {
            _warn($"Only the game knows the key for {WarningList.Quote(control)}, so that translation key is shown.");
            return TranslationOf(control, part);
        }

        var text = OwnWordsOf(part);
        if (_depth > 0)
        {
            return Escaped(text);
        }

        if (StraySyntax.HasTag(text))
        {
            _warn($"A text component's text is not markup, so the tags in {WarningList.Quote(text)} show as text.");
        }

        return text.Contains('§', StringComparison.Ordinal) ? $"{Escaped(text.TrimEnd('§'))}§r" : Escaped(text);
    }

    private string TranslationOf(string key, SnbtValue part)
    {
        if (_depth == InlineTranslation.MaxDepth)
        {
            throw new EmbersException(InlineTranslation.TooDeep);
        }

        // A reset keeps an argument that is empty, or that ends in a backslash, apart from the comma after it.
        var arguments = (part["with"]?.Items ?? [])
            .Select(argument => new TextComponent(_warn, _nameOf, _isTranslation, _depth + 1).MarkupOf(argument))
            .Select(markup => markup is "" or [.., '\\'] ? $"{markup}§r" : markup)
            .Select(markup => markup.Replace(",", "\\,", StringComparison.Ordinal));
        var list = string.Join(',', arguments);
        var args = list.Length > 0 ? $" with={TagScanner.Quote(list)}" : "";
        var fallback = part["fallback"]?.Text is { } text ? $" fallback={TagScanner.Quote(text)}" : "";
        return $"<lang key={TagScanner.Quote(key)}{args}{fallback}>";
    }

    /// <summary>The plain text of a component and its children, where there can be no styles.</summary>
    private string WordsOf(SnbtValue part)
    {
        if ((part["translate"] ?? part["keybind"])?.Text is not { } key)
        {
            return OwnWordsOf(part) + string.Concat((part.Items ?? ChildrenOf(part)).Select(WordsOf));
        }

        var standIn = part["fallback"]?.Text ?? key;
        _warn($"A translation inside a hover is not looked up, so it shows as {WarningList.Quote(standIn)}.");
        return standIn + string.Concat(ChildrenOf(part).Select(WordsOf));
    }

    private string OwnWordsOf(SnbtValue part)
    {
        if (part["selector"]?.Text is { } selector && (selector is ['@', ..] ? _nameOf?.Invoke(selector) : selector) is { } name)
        {
            return name;
        }

        if ((part.Text ?? part["text"]?.Text ?? part["score"]?["value"]?.Text) is { } text)
        {
            return text;
        }

        if (Array.Find(["selector", "score", "nbt", "text"], key => part[key] is not null) is { } kind)
        {
            _warn(kind == "text"
                ? "A text component's 'text' is not a string, so it is left out."
                : $"Only the game can fill in a text component's '{kind}', so it is left out. Send the value as an argument.");
        }

        return "";
    }
}
