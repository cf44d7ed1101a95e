using System.Text;
using Embers.Text;

namespace Embers.Host;

/// <summary>Reads one line of a script from the left, a word at a time.</summary>
internal sealed class ScriptLine(string text)
{
    /// <summary>What has not been read yet.</summary>
    public string Rest { get; private set; } = text.Trim();

    /// <summary>Whether only a comment is left, or nothing.</summary>
    public bool AtEnd => Rest is "" or "#" or ['#', ' ' or '\t', ..];

    /// <summary>The text inside the quotes, if the whole of it is one quoted string; otherwise the text as it is.</summary>
    /// <remarks>Single quotes count only round a text component, since they may be speech.</remarks>
    public static string Unquoted(string text)
    {
        if (text is ['\'', '{' or '[', .., '}' or ']', '\''])
        {
            var inner = text[1..^1].Replace("\\'", "'", StringComparison.Ordinal);
            return TextComponent.ToMarkup(inner, _ => { }) is null ? text : inner;
        }

        return Quoted(text) is var (value, length) && length == text.Length ? value : text;
    }

    /// <summary>The next word. Quotes hold spaces in a word, and so do the brackets of a selector or of NBT.</summary>
    public string Word()
    {
        if (Quoted(Rest) is var (value, length) && (length == Rest.Length || char.IsWhiteSpace(Rest[length])))
        {
            Rest = Rest[length..].TrimStart();
            return value;
        }

        var end = 0;
        var depth = 0;
        for (; end < Rest.Length && (depth > 0 || !char.IsWhiteSpace(Rest[end])); end++)
        {
            depth += Rest[end] switch
            {
                '[' or '{' => 1,
                ']' or '}' => -1,
                _ => 0,
            };
            var mayQuote = depth > 0 || (end > 0 && Rest[end - 1] == '=');
            if (mayQuote && Quoted(Rest.AsSpan(end)) is var (_, inner))
            {
                end += inner - 1;
            }
        }

        var word = Rest[..end];
        Rest = Rest[end..].TrimStart();
        return depth <= 0 ? word : throw new EmbersException($"A bracket in '{word.Split(' ')[0]}' is never closed.");
    }

    /// <summary>The next word if it is one of these; otherwise null, and nothing is read.</summary>
    public string? Take(params ReadOnlySpan<string> words)
    {
        var next = new string([.. Rest.TakeWhile(c => !char.IsWhiteSpace(c))]);
        return words.Contains(next, StringComparer.OrdinalIgnoreCase) ? Word().ToLowerInvariant() : null;
    }

    private static (string Value, int Length)? Quoted(ReadOnlySpan<char> text)
    {
        if (text is not ['"', ..])
        {
            return null;
        }

        var value = new StringBuilder();
        for (var i = 1; i < text.Length; i++)
        {
            switch (text[i..])
            {
                case ['"', ..]:
                    return (value.ToString(), i + 1);
                case ['\\', '"' or 'n', ..]:
                    i++;
                    value.Append(text[i] == 'n' ? '\n' : '"');
                    break;
                case var escape when Snbt.UnicodeEscape(escape) is { } unit:
                    value.Append(unit);
                    i += 5;
                    break;
                case ['\\', '\\', ..]:
                    // Left doubled for the markup parser, whose escape this is.
                    value.Append(@"\\");
                    i++;
                    break;
                default:
                    value.Append(text[i]);
                    break;
            }
        }

        return null;
    }
}
