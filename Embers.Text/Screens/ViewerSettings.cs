using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Render;

/// <summary>One player's own choices. They change what that viewer draws, and no message.</summary>
public sealed record ViewerSettings
{
    internal const string DefaultLanguage = "en_us";
    internal const float MinTextScale = 0.25f;
    internal const float MaxTextScale = 8;
    internal const int MaxGuiScale = 32;
    internal const float MaxPixelRatio = 16;

    /// <summary>Whether text stays still. Colours, glows and reveals go on.</summary>
    public bool ReducedMotion { get; init; }

    /// <summary>Whether effects that flicker or change brightness quickly are calmed or left out.</summary>
    public bool NoFlashing { get; init; }

    /// <summary>Effects to leave out, by any of their names.</summary>
    public ImmutableArray<string> DisabledEffects { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>Whether no message is drawn at all.</summary>
    public bool HidesMessages { get; init; }

    /// <summary>The most ticks for which a message shows after its text last changed, or 0 for no limit.</summary>
    public int MaxDurationTicks
    {
        get;
        init => field = value >= 0 ? value : throw new EmbersException($"A longest duration is 0 or more ticks, not {value}.");
    }

    /// <summary>The most messages that show at once, which are the newest; or 0 for no limit.</summary>
    public int MaxMessages
    {
        get;
        init => field = value >= 0 ? value : throw new EmbersException($"A limit on messages is 0 or more, not {value}.");
    }

    /// <summary>A factor on the size of all text, from 0.25 to 8.</summary>
    public float TextScale
    {
        get;
        init =>
            field = value is >= MinTextScale and <= MaxTextScale
                ? value
                : throw new EmbersException(
                    FormattableString.Invariant($"A text scale is from {MinTextScale} to {MaxTextScale}, not {value}."));
    } = 1;

    /// <summary>Screen pixels to a logical pixel, up to 32, or 0 for the most that leaves 320 by 240 logical pixels.</summary>
    public int GuiScale
    {
        get;
        init => field = value is >= 0 and <= MaxGuiScale
            ? value
            : throw new EmbersException($"A GUI scale is from 1 to {MaxGuiScale}, or 0 to fit the screen, not {value}.");
    }

    /// <summary>The locale in which <c>lang</c> keys are looked up, such as <c>de_de</c> or <c>pt-BR</c>.</summary>
    public string Language { get; init; } = DefaultLanguage;

    /// <summary>
    /// Screen pixels to a CSS pixel or a phone's point, up to 16; or 0 if that is not known. With it, a <see cref="GuiScale"/> of
    /// 0 makes text at least 16 of those high.
    /// </summary>
    public float PixelRatio
    {
        get;
        init => field = value is >= 0 and <= MaxPixelRatio
            ? value
            : throw new EmbersException(FormattableString.Invariant($"A pixel ratio is from 0 to {MaxPixelRatio}, not {value}."));
    }

    /// <summary>Whether the player points with a finger. Choices are then at least 44 CSS pixels or points high.</summary>
    public bool IsTouch { get; init; }

    /// <summary>The edges of the screen that messages keep out of.</summary>
    public Insets SafeArea { get; init; }

    /// <summary>How far the player has zoomed a browser, which changes the pixel ratio and not the number of pixels.</summary>
    internal float Zoom { get; init; } = 1;

    /// <summary>Settings are equal when all their members are.</summary>
    public bool Equals(ViewerSettings? other) =>
        other is not null
        && (ReducedMotion, NoFlashing, TextScale, GuiScale, Language)
            == (other.ReducedMotion, other.NoFlashing, other.TextScale, other.GuiScale, other.Language)
        && (HidesMessages, MaxDurationTicks, MaxMessages) == (other.HidesMessages, other.MaxDurationTicks, other.MaxMessages)
        && (PixelRatio, IsTouch, SafeArea, Zoom) == (other.PixelRatio, other.IsTouch, other.SafeArea, other.Zoom)
        && DisabledEffects.AsSpan().SequenceEqual(other.DisabledEffects.AsSpan());

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(ReducedMotion, NoFlashing, TextScale, GuiScale, Language);

    /// <summary>Every name that <see cref="DisabledEffects"/> may have.</summary>
    internal static string[] EffectNames(EffectRegistry registry) =>
        [.. registry.All.SelectMany(effect => effect.Aliases.Prepend(effect.Name)), "rock", "breathe", "vibrate"];

    /// <summary>A sentence for each of <see cref="DisabledEffects"/> that is not an effect's name.</summary>
    internal IEnumerable<string> UnknownEffects(EffectRegistry registry)
    {
        var known = EffectNames(registry);
        return DisabledEffects
            .Where(name => registry.Find(name) is null && !known.Contains(name, StringComparer.OrdinalIgnoreCase))
            .Select(name =>
                $"There is no effect '{name}' to switch off"
                + (Spelling.Nearest(name, known) is { } nearest ? $"; did you mean '{nearest}'?" : "."));
    }
}
