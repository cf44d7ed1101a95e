using System.Text.Json;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>A pack in English and German, which a test can patch.</summary>
internal sealed class SmithsPack : IDisposable
{
    public const string Unused = "The king is the traitor";

    private readonly Scratch _folder = new();

    public SmithsPack()
    {
        _folder.Write("assets/game/lang/en_us.json", $$"""
            {"smith.help": "Will you help?", "smith.greet": "Well met, {name}, and welcome", "yes": "Yes", "ending": "{{Unused}}",
             "sword": "rusty blade", "take": "Take the <lang key=sword/>"}
            """);
        Images.Write(_folder["assets/game/textures/item/unused.png"], 1, 2, 3);
        Write("Wirst du uns helfen?", red: 255);
    }

    public string Path => _folder.Path;

    public string Version => PackEdition.Of(new AssetPacks([Path]).Index).Version;

    public void Write(string german, byte red)
    {
        var lines = new Dictionary<string, string> { ["smith.help"] = german, ["yes"] = "Ja, natürlich", ["smith.name"] = "Schmied" };
        _folder.Write("assets/game/lang/de_de.json", JsonSerializer.Serialize(lines));
        Images.Write(_folder["assets/game/textures/item/gem.png"], red, 80, 160);
    }

    /// <summary>Changes a line and a picture, and waits until a server has put that version into its log.</summary>
    public async Task PatchAsync(ReplayLog log, string german = "Hilfst du mir, Fremde?")
    {
        Write(german, red: 0);
        var version = Version;
        await Wait.Until(async () => (await log.Source.Packs.ChangesAsync(default))[^1].Version == version);
    }

    public void Dispose() => _folder.Dispose();
}
