using Embers.Text;
using static System.FormattableString;

namespace Embers.Render;

/// <summary>Lays messages out as a viewer would, and says what a player could not read. For one thread.</summary>
internal sealed class FitCheck
{
    private const int MostListed = 8;

    private readonly List<string> _warnings = [];
    private readonly AssetLibrary _assets;
    private readonly EffectRegistry _effects;
    private readonly double _readingSpeed;

    /// <param name="packs">The packs, if any.</param>
    /// <param name="effects">Where effects are found by name.</param>
    /// <param name="readingSpeed">Letters a second.</param>
    public FitCheck(AssetPacks? packs, EffectRegistry effects, double readingSpeed)
    {
        _assets = new AssetLibrary(packs, null, _warnings.Add, effects: effects);
        _effects = effects;
        _readingSpeed = readingSpeed;
    }

    /// <summary>The faults of one message for one viewer.</summary>
    /// <returns>Those that come of the size of the screen, and those that every screen has.</returns>
    public (List<string> OfSize, List<string> OfText) FaultsOf(Message message, LayoutSettings viewer)
    {
        _warnings.Clear();
        var length = message.Duration?.Ticks * (double)Duration.MillisecondsPerTick;
        var clock = new MessageClock(TimeSpan.Zero, length is { } left ? TimeSpan.FromMilliseconds(left) : null);
        var layout = MessageLayout.Create(message, viewer, _assets, clock);

        // A missing glyph is named here with its line, and the renderer's own warning names only its block.
        var warnings = _warnings.Where(warning => !warning.StartsWith("No font has a glyph", StringComparison.Ordinal));
        List<string> ofText = [.. warnings, .. MissingGlyphs(layout), .. LackOfTime(message, layout, viewer.Language)];
        return ([.. Overflows(layout, viewer)], ofText);
    }

    /// <summary>The tick by which a message has wholly appeared in a language.</summary>
    public long SettledTick(Message message, string language) =>
        MessageCheck.RevealTicks(_assets.Current.Translator.Translate(message, language).Message, _effects);

    private static IEnumerable<string> Overflows(MessageLayout layout, LayoutSettings viewer)
    {
        var excess = layout.ScreenBox.Size - viewer.Safe.Size;
        if (excess.X > 1 || excess.Y > 1)
        {
            yield return Invariant($"It overflows the screen by {Math.Max(excess.X, excess.Y):F0} pixels.");
        }
        else if (layout.Scrolls)
        {
            yield return Invariant($"It overflows its box: its {layout.Lines.Length} lines must be scrolled.");
        }

        if (FirstSplitWord(layout) is { } word)
        {
            yield return $"The word {WarningList.Quote(word)} overflows its line, and is split.";
        }

        if (layout.Speaker is { Name: { } name } speaker && name.Width > speaker.PlateBox.Width)
        {
            yield return $"The name {WarningList.Quote(name.Text)} overflows its plate.";
        }
    }

    private static string? FirstSplitWord(MessageLayout layout)
    {
        var mayStartLine = layout.Lines.Length > 1 ? LineBreaks.Find(layout.Text) : [];
        foreach (var line in layout.Lines.Skip(1).Where(line => line.ClusterCount > 0))
        {
            var at = layout.Clusters[line.FirstCluster].TextStart;
            if (!mayStartLine[at] && !layout.Clusters[line.FirstCluster - 1].IsBlank)
            {
                var start = Math.Max(0, Array.LastIndexOf(mayStartLine, true, at));
                var end = Array.IndexOf(mayStartLine, true, at) is >= 0 and var next ? next : layout.Text.Length;
                return layout.Text[start..end].Replace(Inline.ObjectReplacement, "", StringComparison.Ordinal).Trim();
            }
        }

        return null;
    }

    private static IEnumerable<string> MissingGlyphs(MessageLayout layout)
    {
        MessageLayout[] texts = layout.Speaker?.Name is { } name ? [layout, name] : [layout];
        string[] missing =
        [
            .. texts.SelectMany(text => text.Clusters.Where(cluster => !cluster.IsIcon && HasBox(text, cluster)))
                .Select(cluster => Invariant($"U+{cluster.CodePoint:X4}"))
                .Distinct(),
        ];
        if (missing.Length > 0)
        {
            var more = missing.Length > MostListed ? Invariant($" and {missing.Length - MostListed} more") : "";
            yield return $"It lacks a glyph: no font has {string.Join(", ", missing.Take(MostListed))}{more}.";
        }
    }

    private static bool HasBox(MessageLayout layout, Cluster cluster) =>
        layout.Glyphs[cluster.FirstGlyph..(cluster.FirstGlyph + cluster.GlyphCount)]
            .Any(glyph => glyph.Shape is { Source: Font, Id: 0 });

    private IEnumerable<string> LackOfTime(Message message, MessageLayout layout, string language)
    {
        if (message.Duration?.Ticks is not { } ticks)
        {
            yield break;
        }

        var toRead = (long)Math.Ceiling(ReadingTime.SecondsOf(layout, _readingSpeed) * 1000 / Duration.MillisecondsPerTick);
        var toReveal = SettledTick(message, language);
        if (Math.Max(toRead, toReveal) > ticks)
        {
            var need = toRead >= toReveal ? "reading it" : "typing it out";
            yield return Invariant($"It cannot be read in its {ticks} ticks: {need} takes {Math.Max(toRead, toReveal)}.");
        }
    }
}
