using System.Text;

namespace Embers.Text;

/// <summary>Markup and plain text, each from the other.</summary>
public static class MarkupText
{
    /// <summary>
    /// The words alone, with no tags, codes or icons. The result is plain text: send it as an argument, not as markup.
    /// </summary>
    public static string Strip(string markup, MarkupOptions? options = null) =>
        string.Concat(Message.FromMarkup(markup, null, options ?? MarkupOptions.Default).Spans
            .Where(span => span.Inline is null or InlineTranslation)
            .Select(span => span.Text));

    /// <summary>Markup in which nothing of this text is a tag, a code or an argument's name.</summary>
    public static string Escape(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var escaped = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            escaped.Append(MarkupParser.Escapable.Contains(character, StringComparison.Ordinal) ? "\\" : "").Append(character);
        }

        return escaped.ToString();
    }
}
