using System.Text;
using Embers.Text;

namespace Embers.Render;

/// <summary>Finds a span's font among the packs, and a font for each cluster that it cannot draw.</summary>
internal sealed class FontCatalog
{
    private readonly PackFonts _packs;
    private readonly SystemFonts _system;
    private readonly Action<string> _warn;
    private readonly FontStack[] _fallbacks;

    /// <exception cref="EmbersException">Neither the packs nor the system have a font with Latin letters.</exception>
    public FontCatalog(PackFonts packs, SystemFonts system, FontFamily? chosenDefault, Action<string> warn)
    {
        _packs = packs;
        _system = system;
        _warn = warn;
        Default = packs.Default ?? new([]);
        if (chosenDefault is not null)
        {
            Default = new([chosenDefault, .. Default.Families]);
        }
        else if (Default.Covering('a') is null)
        {
            Default = new([.. Default.Families, system.Default]);
        }

        _fallbacks = [Default, .. packs.Fallbacks];
    }

    public FontStack Default { get; }

    public FontStack Named(string id)
    {
        if (AssetId.Parse(id) is { Namespace: null or AssetId.Minecraft, Path: "default" })
        {
            return Default;
        }

        return _packs.Named(id) ?? Default;
    }

    /// <summary>
    /// The family that draws a cluster: the wanted one if it can. Marks and signs stay with the text before them.
    /// </summary>
    public FontFamily ForCluster(ReadOnlySpan<char> cluster, int codePoint, FontStack wanted, FontFamily previous, HanForm form)
    {
        var isEmoji = IsEmoji(cluster, codePoint);
        var own = wanted.Covering(codePoint);
        if (own is not null && (!isEmoji || own.Regular.IsPicture) && CoversAll(own, cluster))
        {
            return own;
        }

        if (isEmoji && Fallback(codePoint, inColor: true) is { } colored)
        {
            return colored;
        }

        var isSign = !Rune.IsLetter(new Rune(codePoint)) && !IsPackGlyph(codePoint);
        if (isSign && !previous.Regular.IsColor && CoversAll(previous, cluster))
        {
            return previous;
        }

        foreach (var rune in cluster.EnumerateRunes())
        {
            if (Fallback(rune.Value, inColor: false, form) is { } whole && CoversAll(whole, cluster))
            {
                return whole;
            }
        }

        var partial = own ?? Fallback(codePoint, inColor: false) ?? Fallback(codePoint, inColor: true);
        if (partial is null)
        {
            _warn($"No font has a glyph in the block at U+{codePoint & ~0xFF:X4}, so a box is drawn. Install fallback fonts "
                + "(on Debian: apt install fonts-noto-core fonts-noto-cjk fonts-noto-color-emoji).");
        }

        return partial ?? Default.Latin;
    }

    private static bool IsEmoji(ReadOnlySpan<char> cluster, int codePoint) =>
        CharacterProperties.Of(codePoint).Has(CharacterFlags.EmojiByDefault)
            ? !cluster.Contains('\uFE0E')
            : cluster.Length > 1 && cluster[1..].ContainsAny('\uFE0F', '\u20E3', '\uD83C'); // The last starts a skin tone.

    private static bool CoversAll(FontFamily family, ReadOnlySpan<char> cluster)
    {
        foreach (var rune in cluster.EnumerateRunes())
        {
            if (!family.Regular.Covers(rune.Value) && !CharacterProperties.Of(rune.Value).Has(CharacterFlags.Invisible))
            {
                return false;
            }
        }

        return true;
    }

    // Such as a coin in the private use area, where an outline font may have a glyph of its own.
    private bool IsPackGlyph(int codePoint) => codePoint != ' ' && Default.Covering(codePoint) is { Regular.IsPicture: true };

    private FontFamily? Fallback(int codePoint, bool inColor, HanForm form = HanForm.Any)
    {
        foreach (var stack in _fallbacks)
        {
            if (stack.Covering(codePoint) is { } family && (inColor ? family.Regular.IsPicture : !family.Regular.IsColor))
            {
                return family;
            }
        }

        return _system.Covering(codePoint, inColor, form);
    }
}
