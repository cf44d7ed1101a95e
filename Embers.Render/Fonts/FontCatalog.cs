using System.Text;
using Embers.Text;

namespace Embers.Render;

/// <summary>Finds a span's font among the packs, and a font for each cluster that it cannot draw.</summary>
internal sealed class FontCatalog
{
    /// <summary>Faces that content names and that we cannot ship, with the nearest that scripts/fonts installs.</summary>
    private static readonly Dictionary<string, string> Aliases = new() { ["norse"] = "skranji", ["metamorphous"] = "almendra" };

    private readonly PackIndex _packs;
    private readonly SystemFonts _system;
    private readonly Action<string> _warn;
    private readonly Dictionary<string, FontFamily?> _loaded = [];
    private readonly FontFamily[] _fallbacks;

    public FontCatalog(PackIndex packs, SystemFonts system, FontFamily? chosenDefault, Action<string> warn)
    {
        _packs = packs;
        _system = system;
        _warn = warn;
        Default = chosenDefault ?? Find(new AssetId(null, "default")) ?? system.Default;
        _fallbacks =
        [
            Default,
            .. packs
                .Files.Where(file =>
                    file.Kind == AssetKind.Font && file.Path.StartsWith("font/fallback", StringComparison.Ordinal))
                .Select(file => Path.ChangeExtension(file.Path, null)["font/".Length..])
                .Where(name =>
                    !name.EndsWith("_bold", StringComparison.Ordinal) && !name.EndsWith("_italic", StringComparison.Ordinal))
                .Distinct()
                .Order(StringComparer.Ordinal)
                .Select(name => Find(new AssetId(null, name)))
                .OfType<FontFamily>(),
        ];
    }

    public FontFamily Default { get; }

    /// <exception cref="EmbersException">The file is not a font.</exception>
    public static FontFace Load(PackFile file) => FontFace.FromBytes(file.Read()) is { IsDrawable: true } face
        ? face
        : throw new EmbersException($"{file.Name}: this is not a TrueType or OpenType font, or it is damaged.");

    public FontFamily Named(string? id)
    {
        if (id is null)
        {
            return Default;
        }

        // Content names a face under the namespace of whichever mod first shipped it, so any namespace will do.
        var name = AssetId.Parse(id);
        var family = Find(name) ?? Find(name with { Namespace = null })
            ?? (Aliases.TryGetValue(name.Path, out var nearest) ? Find(new AssetId(null, nearest)) : null);
        if (family is null && name.Path is not ("default" or "uniform"))
        {
            var hint = name.Path is "cinzel" or "cardo" or "almendra" or "skranji" || Aliases.ContainsKey(name.Path)
                ? " scripts/fonts makes a pack that has it."
                : "";
            _warn($"No pack has the font '{id}', so the default font is used.{hint}");
        }

        return family ?? Default;
    }

    /// <summary>
    /// The family that draws a cluster: the wanted one if it can. Marks and signs stay with the text before them.
    /// </summary>
    public FontFamily ForCluster(ReadOnlySpan<char> cluster, int codePoint, FontFamily wanted, FontFamily previous, HanForm form)
    {
        var isEmoji = IsEmoji(cluster, codePoint);
        if ((!isEmoji || wanted.Regular.IsColor) && CoversAll(wanted, cluster))
        {
            return wanted;
        }

        if (isEmoji && Fallback(codePoint, inColor: true) is { } colored)
        {
            return colored;
        }

        if (!Rune.IsLetter(new Rune(codePoint)) && !previous.Regular.IsColor && CoversAll(previous, cluster))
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

        var partial = wanted.Regular.Covers(codePoint) ? wanted : Fallback(codePoint, false) ?? Fallback(codePoint, true);
        if (partial is null)
        {
            _warn($"No font has a glyph in the block at U+{codePoint & ~0xFF:X4}, so a box is drawn. Install fallback fonts "
                + "(on Debian: apt install fonts-noto-core fonts-noto-cjk fonts-noto-color-emoji).");
        }

        return partial ?? Default;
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

    private FontFamily? Fallback(int codePoint, bool inColor, HanForm form = HanForm.Any)
    {
        foreach (var family in _fallbacks)
        {
            if (family.Regular.IsColor == inColor && family.Regular.Covers(codePoint))
            {
                return family;
            }
        }

        return _system.Covering(codePoint, inColor, form);
    }

    // Only ids that a pack has are remembered, so senders cannot grow the cache.
    private FontFamily? Find(AssetId id)
    {
        var key = $"{id.Namespace}:{id.Path}";
        if (!_loaded.TryGetValue(key, out var family) && Files("").Any())
        {
            _loaded[key] = family = Face("") is { } regular
                ? new FontFamily(regular, (bold, italic) => Face((bold ? "_bold" : "") + (italic ? "_italic" : "")))
                : null;
        }

        return family;

        IEnumerable<PackFile> Files(string style) =>
            _packs.Find(id.Namespace, $"font/{id.Path}{style}.ttf", $"font/{id.Path}{style}.otf");

        FontFace? Face(string style) =>
            Files(style).Select(file => file.TryLoad(Load, _warn)).FirstOrDefault(face => face is not null);
    }
}
