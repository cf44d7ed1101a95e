using Embers.Text;

namespace Embers.Render;

/// <summary>What one language has for one translation key.</summary>
/// <param name="Locale">The language of its file, whose rules its plural forms follow.</param>
/// <param name="Texts">The translations by plural form. The key's own text is under <see cref="Plain"/>.</param>
/// <param name="Count">The name or the place of the argument that picks the form, if a file gives it.</param>
internal sealed record Phrase(Locale Locale, Dictionary<string, string> Texts, string? Count = null)
{
    public const string Plain = "";

    /// <summary>Whether it has a text for every count.</summary>
    public bool IsComplete => Texts.ContainsKey(Plain) || Texts.ContainsKey(PluralRules.Other);

    public bool HasForms => PluralRules.SpecialForms.Any(Texts.ContainsKey);

    /// <summary>The text for a count, or for none; or null if it has no text for that count.</summary>
    public string? TextFor(WrittenNumber? count)
    {
        var plain = Texts.GetValueOrDefault(Plain);
        var other = Texts.GetValueOrDefault(PluralRules.Other);
        if (count is not { } number)
        {
            return plain ?? other;
        }

        // As in i18next, any language may have a text of its own for none.
        var forNone = number.IsZero ? Texts.GetValueOrDefault(PluralRules.Zero) : null;
        return forNone ?? Texts.GetValueOrDefault(PluralRules.FormOf(number, Locale)) ?? other ?? plain;
    }
}

/// <summary>All that a reader may be shown for one translation key.</summary>
/// <param name="Phrases">The nearest language first. Only the last may have a text for every count.</param>
/// <param name="Markup">The presets and effects that they may name, if not the viewer's own.</param>
internal sealed record PhraseChain(Phrase[] Phrases, MarkupOptions? Markup = null)
{
    /// <summary>No language file has the key.</summary>
    public static PhraseChain Missing { get; } = new([]);
}

/// <summary>Where translations come from: the packs, or in a browser the server.</summary>
internal interface IPhraseSource
{
    /// <summary>Null while it is being downloaded.</summary>
    PhraseChain? Find(string key, string language);
}
