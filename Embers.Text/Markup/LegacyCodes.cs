namespace Embers.Text;

/// <summary>Minecraft's <c>§</c> codes. They are held as open tags of a kind that no closer can name.</summary>
internal static class LegacyCodes
{
    private const string Kind = "§";

    /// <summary>Applies a code, and says whether it is one that may be used.</summary>
    public static bool TryApply(FormatCode code, OpenTags open, MarkupOptions options)
    {
        if (code.Flag != StyleFlags.None)
        {
            var tag = TagNames.Flags.First(each => each.Flag == code.Flag);
            if (!options.Allows(tag.Name))
            {
                return false;
            }

            open.Open(new(Kind, tag.Name) { Flags = tag.Flag });
            return true;
        }

        var isReset = code.Color is null;
        if (!options.Allows("color") && !(isReset && TagNames.Flags.Any(tag => options.Allows(tag.Name))))
        {
            return false;
        }

        // As in Minecraft, a colour also ends the styles that codes began.
        open.CloseAll(Kind);
        if (!isReset)
        {
            open.Open(new(Kind, "") { Color = code.Color });
        }

        return true;
    }

    /// <summary>Whether markup has a colour such as <c>&amp;#FFAA00</c>, so that its other ampersands are codes too.</summary>
    public static bool HasAmpersandHex(string markup)
    {
        for (var at = markup.IndexOf('&', StringComparison.Ordinal); at >= 0; at = markup.IndexOf('&', at + 1))
        {
            var isEscaped = at > 0 && markup[at - 1] == '\\';
            var rest = markup.AsSpan(at);
            if (!isEscaped && FormatCode.Read(rest) is { IsHex: true } && !StraySyntax.IsHtmlEntity(rest))
            {
                return true;
            }
        }

        return false;
    }
}
