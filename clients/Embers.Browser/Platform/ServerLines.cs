using System.Text.Json;
using Embers.Render;
using Embers.Text;

namespace Embers.Browser;

/// <summary>The translations that the server has sent. It sends those of the player's screen, as they are asked for.</summary>
internal sealed class ServerLines : IPhraseSource
{
    private readonly Dictionary<(string Key, string Language), PhraseChain> _read = [];

    public PhraseChain? Find(string key, string language)
    {
        if (!_read.TryGetValue((key, language), out var chain) && Js.Line(key, language) is { } json)
        {
            chain = PackJson.Read(json, key, "a translation", ChainOf);
            _read[(key, language)] = chain;
        }

        return chain;
    }

    private static PhraseChain ChainOf(JsonElement line) => new(
        Array.ConvertAll(line.List("phrases"), PhraseOf),
        line.Member("context") is { } context ? ParsingContext.Read(context.GetBytesFromBase64()) : null);

    private static Phrase PhraseOf(JsonElement phrase) => new(
        Locale.Parse(phrase.Text("locale")!),
        phrase.Members("texts").ToDictionary(text => text.Name, text => text.Value.GetString()!),
        phrase.Text("count"));
}
