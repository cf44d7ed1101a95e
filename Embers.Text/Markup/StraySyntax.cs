namespace Embers.Text;

/// <summary>Finds other programs' syntax in what is about to be shown as text, so that its author can be warned.</summary>
internal static class StraySyntax
{
    /// <summary>MiniMessage's tags that we lack, apart from its colours, with what to write.</summary>
    private static readonly Dictionary<string, string> MiniMessageTags = new()
    {
        ["reset"] = "a closer, or §r",
        ["newline"] = "<br>",
        ["underlined"] = "<u>",
        ["st"] = "<s>",
        ["em"] = "<i>",
        ["grey"] = "<color gray>",
        ["dark_grey"] = "<color dark_gray>",
        ["colour"] = "<color>",
        ["tr"] = "<lang:key>",
        ["translate"] = "<lang:key>",
    };

    /// <summary>The warning for a special character that has turned out to be text, with the length that it is about.</summary>
    public static (int Length, string Message)? At(string markup, int at)
    {
        var rest = markup.AsSpan(at);
        return rest switch
        {
            ['{', ..] when TextComponent.StartsOne(rest) =>
                (1, "This looks like a text component, and shows as text. It must be valid, and be the whole message."),
            ['&', ..] when IsAmpersandCode(markup, at) =>
                (2, $"'{rest[..2]}' shows as text. For the colour or style write §{rest[1]}, and for the text write \\&."),
            ['§', 'x' or 'X' or '#', ..] => (2, "This is not a whole hex colour such as §#FFAA00, so it shows as text."),
            ['\\', 'u', ..] when Snbt.UnicodeEscape(rest) is { } meant =>
                (6, $"'{rest[..6]}' shows as text. Write the character itself{(meant == '§' ? ": §" : "")}."),
            ['<', ..] when InPlaceOf(rest[1..]) is { } ours =>
                (1 + TagScanner.NameLength(rest[1..]), $"This tag is MiniMessage's, and shows as text. Write {ours}."),
            ['[', '/', ..] when BulletinBoardCloser(rest[2..]) is { } name =>
                (name.Length + 3, $"This closer is BBCode's, and shows as text. Write <{name}> and </{name}>."),
            _ => null,
        };
    }

    /// <summary>Whether a text has something like <c>&amp;6Gold</c>. "R&amp;D" has not.</summary>
    public static bool HasAmpersandCode(string text) =>
        Enumerable.Range(0, text.Length).Any(at => text[at] == '&' && IsAmpersandCode(text, at));

    /// <summary>
    /// Whether a text that is not markup has one of our tags. A lone opener counts only at the start, since the help for a
    /// command often has <c>&lt;color&gt;</c> or <c>&lt;item&gt;</c>.
    /// </summary>
    public static bool HasTag(string text)
    {
        for (var at = text.IndexOf('<', StringComparison.Ordinal); at >= 0; at = text.IndexOf('<', at + 1))
        {
            var isCloser = text.AsSpan(at) is [_, '/', ..];
            var rest = text.AsSpan(at + (isCloser ? 2 : 1));
            var name = rest[..TagScanner.NameLength(rest)];
            var isShapedLikeOne = (isCloser || at == 0) && rest[name.Length..] is ['>' or ' ' or ':', ..];
            if (isShapedLikeOne && MarkupOptions.Default.Resolve(name).IsKnown)
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsAmpersandCode(string text, int at) =>
        (at == 0 || !char.IsLetterOrDigit(text[at - 1]))
        && text.AsSpan(at) is [_, not (>= 'A' and <= 'Z'), not ' ', ..]
        && FormatCode.Read(text.AsSpan(at)) is not null
        && !IsHtmlEntity(text.AsSpan(at));

    /// <summary>Such as <c>&amp;amp;</c> or <c>&amp;#128512;</c>.</summary>
    public static bool IsHtmlEntity(ReadOnlySpan<char> text)
    {
        const int LongestName = 6;
        return text is [_, '#', ..]
            ? text[2..].TrimStart("0123456789") is [';', ..]
            : text[1..][TagScanner.NameLength(text[1..Math.Min(text.Length, LongestName + 1)])..] is [';', ..];
    }

    private static string? BulletinBoardCloser(ReadOnlySpan<char> text)
    {
        var name = text[..TagScanner.NameLength(text)];
        return text[name.Length..] is [']', ..] && MarkupOptions.Default.Resolve(name).IsKnown ? name.ToString() : null;
    }

    private static string? InPlaceOf(ReadOnlySpan<char> tag)
    {
        var length = TagScanner.NameLength(tag);
        if (tag[length..] is not ['>' or ':', ..])
        {
            return null;
        }

        var name = tag[..length].ToString();
        return Rgba.Named.Any(color => color.Name == name) ? $"<color {name}>" : MiniMessageTags.GetValueOrDefault(name);
    }
}
