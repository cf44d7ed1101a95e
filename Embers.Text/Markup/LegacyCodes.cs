namespace Embers.Text;

/// <summary>Minecraft's <c>§</c> codes. They are held as open tags of a kind that no closer can name.</summary>
internal static class LegacyCodes
{
    private const string Kind = "§";
    private const string Styles = "lonmk";

    /// <summary>Applies a code, and says whether it is one that may be used.</summary>
    public static bool TryApply(char code, OpenTags open, MarkupOptions options)
    {
        code = char.IsAsciiLetterUpper(code) ? (char)(code + ('a' - 'A')) : code;
        var color = "0123456789abcdef".IndexOf(code, StringComparison.Ordinal);
        var style = Styles.IndexOf(code, StringComparison.Ordinal);
        if (code == 'r' ? !options.Allows("color") && !TagNames.Flags.Any(tag => options.Allows(tag.Name))
            : color >= 0 ? !options.Allows("color") : style < 0 || !options.Allows(TagNames.Flags[style].Name))
        {
            return false;
        }

        // As in Minecraft, a colour also ends the styles that codes began.
        if (style < 0)
        {
            open.CloseAll(Kind);
        }

        if (code != 'r')
        {
            open.Open(style < 0
                ? new(Kind, "") { Color = Rgba.FromRgb(Rgba.Named[color].Rgb) }
                : new(Kind, TagNames.Flags[style].Name) { Flags = TagNames.Flags[style].Flag });
        }

        return true;
    }
}
