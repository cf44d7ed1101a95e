using System.Text;
using Embers.Render;
using Embers.Text;

namespace Embers.Fuzz;

/// <summary>
/// Translates a message and checks its language file. The input's lines are the markup, a number, a translated argument, and then
/// the file.
/// </summary>
internal static class TranslationTarget
{
    public static void Run(byte[] bytes)
    {
        if (Encoding.UTF8.GetString(bytes).Split('\n', 4) is not [var markup, var count, var item, var json])
        {
            return;
        }

        var sent = Message.FromMarkup(markup, null, ("count", count), ("item:lang", item));
        var message = Message.FromNbt(sent.ToNbt());
        var packs = new PackIndex([FileOf("en_us", json), FileOf("ar_sa", json.Replace("%s", "%d"))]);
        var translator = new Translator(new PackLanguages(packs, _ => { }), MarkupOptions.Default, _ => { });
        foreach (var language in (string[])["ar", PseudoLocale.Name])
        {
            var (translated, places) = translator.Translate(message, language);
            var isWhole = translated.Spans.All(span => span.Inline is not (InlineTranslation or Placeholder));
            var isInOrder = places.Zip(places.Skip(1), (place, next) => place.End <= next.Start).All(holds => holds);
            if (!isWhole || !isInOrder || translated.Waits != message.Waits || translated.Choices.Length != message.Choices.Length)
            {
                throw new InvalidOperationException("Translating has changed what a message offers, or has not finished.");
            }
        }

        LanguageCheck.Of(packs, packs, MarkupOptions.Default, _ => []);
    }

    private static PackFile FileOf(string locale, string json) =>
        new(locale, null, "a", $"lang/{locale}.json", AssetKind.Language) { Fetch = () => Encoding.UTF8.GetBytes(json) };
}
