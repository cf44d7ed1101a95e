using System.Buffers;
using System.Text;

namespace Embers.Text;

/// <summary>One value in a tag, and where it is. A word that stands alone has no key.</summary>
internal readonly record struct TagValue(string? Key, string Value, int Offset, int Length);

/// <summary>The syntax inside a tag: names, keys, and bare, quoted or balanced values.</summary>
internal static class TagScanner
{
    private static readonly SearchValues<char> NameCharacters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-");

    private static readonly SearchValues<char> Bare =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+.,:#");

    /// <summary>A value as markup would have it: in quotes, unless it needs none.</summary>
    public static string Quote(string value) => value.Length > 0 && !value.AsSpan().ContainsAnyExcept(Bare)
        ? value
        : $"\"{value.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    public static bool IsName(ReadOnlySpan<char> text) => !text.IsEmpty && NameLength(text) == text.Length;

    public static int NameLength(ReadOnlySpan<char> text)
    {
        if (text is not [var first, ..] || !(char.IsAsciiLetter(first) || first == '_'))
        {
            return 0;
        }

        var end = text.IndexOfAnyExcept(NameCharacters);
        return end >= 0 ? end : text.Length;
    }

    /// <summary>Reads from just after a tag's name to its end.</summary>
    /// <param name="text">The markup.</param>
    /// <param name="at">Just after the name. A colon there leads a value with no key, as in <c>&lt;dur:40&gt;</c>.</param>
    /// <param name="closer">What ends the tag.</param>
    /// <param name="values">Where the values go.</param>
    /// <param name="end">Just past the tag, or as far as was read before it proved not to be one.</param>
    /// <param name="selfClosing">Whether it ends with a slash.</param>
    /// <param name="startsWithSign">Whether an equals sign stands in place of that colon.</param>
    public static bool ReadValues(
        ReadOnlySpan<char> text,
        int at,
        char closer,
        List<TagValue> values,
        out int end,
        out bool selfClosing,
        bool startsWithSign = false)
    {
        end = at;
        selfClosing = false;
        var mayStart = startsWithSign || (at < text.Length && text[at] == ':');
        for (end += mayStart ? 1 : 0; end < text.Length;)
        {
            if (char.IsWhiteSpace(text[end]))
            {
                end++;
                mayStart = true;
                continue;
            }

            selfClosing = IsSlashEnd(text, end, closer);
            if (selfClosing || text[end] == closer)
            {
                end += selfClosing ? 2 : 1;
                return true;
            }

            var start = end;
            var key = mayStart ? Key(text, ref end) : null;
            if (!mayStart || Value(text, ref end, closer) is not { } value || end == start)
            {
                return false;
            }

            values.Add(new(key, value, start, end - start));
        }

        return false;
    }

    private static bool IsSlashEnd(ReadOnlySpan<char> text, int at, char closer) =>
        text[at] == '/' && at + 1 < text.Length && text[at + 1] == closer;

    private static string? Key(ReadOnlySpan<char> text, ref int at)
    {
        var length = NameLength(text[at..]);
        var after = text[(at + length)..].TrimStart(' ');
        if (length == 0 || after is not ['=', ..])
        {
            return null;
        }

        // Spaces after the sign are passed over, unless what follows them is the next key.
        var key = text.Slice(at, length).ToString();
        var value = after[1..].TrimStart(' ');
        at = text.Length - (value[NameLength(value)..] is ['=', ..] ? after.Length - 1 : value.Length);
        return key;
    }

    private static string? Value(ReadOnlySpan<char> text, ref int at, char closer)
    {
        var start = at;
        if (at < text.Length && text[at] is '"' or '\'')
        {
            return SkipQuoted(text, ref at) ? Unescape(text[(start + 1)..(at - 1)], text[start]) : null;
        }

        if (at < text.Length && text[at] == '{' && !SkipBalanced(text, ref at))
        {
            return null;
        }

        for (; at < text.Length && text[at] != closer && !char.IsWhiteSpace(text[at]) && !IsSlashEnd(text, at, closer); at++)
        {
            if (text[at] == '<' || (closer == ']' && text[at] == '['))
            {
                return null;
            }
        }

        return text[start..at].ToString();
    }

    private static bool SkipQuoted(ReadOnlySpan<char> text, ref int at)
    {
        var quote = text[at++];
        while (at < text.Length && text[at] != quote)
        {
            at += text[at] == '\\' ? 2 : 1;
        }

        return at++ < text.Length;
    }

    private static bool SkipBalanced(ReadOnlySpan<char> text, ref int at)
    {
        for (var depth = 0; at < text.Length;)
        {
            // The apostrophe in a bare word opens nothing.
            if (text[at] == '"' || (text[at] == '\'' && !char.IsLetterOrDigit(text[at - 1])))
            {
                _ = SkipQuoted(text, ref at);
            }
            else
            {
                depth += text[at] switch { '{' => 1, '}' => -1, _ => 0 };
                at++;
                if (depth == 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static string Unescape(ReadOnlySpan<char> quoted, char quote)
    {
        var value = new StringBuilder(quoted.Length);
        for (var i = 0; i < quoted.Length; i++)
        {
            value.Append(quoted[i] == '\\' && (quoted[i + 1] == quote || quoted[i + 1] == '\\') ? quoted[++i] : quoted[i]);
        }

        return value.ToString();
    }
}
