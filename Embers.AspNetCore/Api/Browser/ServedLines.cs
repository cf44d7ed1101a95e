using Embers.Render;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>The translations of one edition of the packs, as browsers get them. No language file leaves the server.</summary>
internal sealed class ServedLines(PackIndex packs, MarkupOptions markup)
{
    private readonly PackLanguages _languages = new(packs, _ => { });
    private readonly Theme _theme = new(packs, _ => { });

    /// <summary>The lines of these keys, for a caller who may read any.</summary>
    public LinesBody Of(IEnumerable<string> keys, string language) =>
        new(keys.Distinct().ToDictionary(key => key, key => LineOf(_languages.Find(key, language))));

    /// <summary>
    /// Every line of each message on a screen that uses one of these keys. A key that none uses gets no answer.
    /// </summary>
    public LinesBody OnScreen(Screen screen, IEnumerable<string> keys, string language)
    {
        var wanted = keys.ToHashSet();
        var used = screen.Messages.Select(shown => KeysOf(shown.Message, language)).Where(wanted.Overlaps);
        return Of(used.SelectMany(each => each), language);
    }

    // The message is translated as its viewer will do it, so the keys are exactly those that the viewer looks up.
    public HashSet<string> KeysOf(Message message, string language)
    {
        var lookups = new Lookups(_languages);
        var translator = new Translator(lookups, markup, _ => { });
        translator.Translate(message, language);
        if (message.Settings.Speaker is { } speaker)
        {
            translator.Translate(new Message(message.Content with { Spans = _theme.Complete(speaker).Name }), language);
        }

        return lookups.Keys;
    }

    private LineBody LineOf(PhraseChain chain)
    {
        var phrases = chain.Phrases.Select(phrase => new PhraseBody(phrase.Locale.Tag, phrase.Texts, phrase.Count));
        var texts = chain.Phrases.SelectMany(phrase => phrase.Texts.Values);
        return new LineBody([.. phrases], ParsingContext.Write(markup, [.. texts.SelectMany(OwnTagsIn).Distinct()]));
    }

    // A browser has no pack's presets and no plugin's effects.
    private IEnumerable<TagMeaning> OwnTagsIn(string text) => text.Split('<').Skip(1)
        .Select(rest => markup.Resolve(rest.AsSpan(0, TagScanner.NameLength(rest))))
        .Where(meaning => meaning.Preset is not null || (meaning.Effect is { } effect && !EffectRegistry.IsBuiltIn(effect.Name)));

    private sealed class Lookups(IPhraseSource source) : IPhraseSource
    {
        public HashSet<string> Keys { get; } = [];

        public PhraseChain? Find(string key, string language)
        {
            Keys.Add(key);
            return source.Find(key, language);
        }
    }
}
