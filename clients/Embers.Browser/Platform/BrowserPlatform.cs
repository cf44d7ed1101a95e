using Embers.Render;
using Embers.Text;

namespace Embers.Browser;

/// <summary>
/// The browser's platform. Glyphs, translations and pack files come from the server, and asking for one starts its download. The
/// renderer does without it meanwhile, and loads its assets again when the downloads have ended.
/// </summary>
internal sealed class BrowserPlatform : IPlatform
{
    private readonly Dictionary<int, Script> _scripts = [];
    private readonly Dictionary<PackFile, ServerFile> _files = new(ReferenceEqualityComparer.Instance);
    private ServerFonts _fonts = new();

    public AssetPacks Packs { get; } = new(PackIndex.Empty);

    public IFontFiles InstalledFonts => _fonts;

    /// <summary>Takes the server's list of files, when it is first read and whenever it changes.</summary>
    public void List()
    {
        var fields = Js.PackFiles();
        List<PackFile> listed = [];
        _files.Clear();
        for (var i = 0; i < fields.Length; i += 4)
        {
            var space = fields[i + 1];
            var path = fields[i + 2];
            var served = new ServerFile(fields[i], $"assets/{space}/{path}");
            var file = new PackFile(served.Name, null, space, path, Enum.Parse<AssetKind>(fields[i + 3])) { Fetch = served.Read };
            listed.Add(file);
            _files[file] = served;
        }

        _fonts = new ServerFonts();
        Packs.Index = new PackIndex(listed);
    }

    /// <summary>Makes every renderer load its assets again, to find those that have come.</summary>
    public void Reload()
    {
        _fonts = _fonts.MayHaveMissed ? _fonts.Renewed() : _fonts;
        Packs.Index = new PackIndex(Packs.Index.Files);
    }

    // They were loaded with the runtime.
    public void LoadLibraries()
    {
    }

    public IFontFile OpenFont(PackFile file) => Served(file).OpenFont();

    public Task<string> VersionOfAsync(PackIndex packs) => Task.FromResult(Js.PacksVersion());

    public IPhraseSource OpenLanguages(PackIndex packs, Action<string> warn) => new ServerLines();

    public Bitmap DecodeImage(PackFile file, int maxSide) => Served(file).Decode(maxSide);

    public Script ScriptOf(int codePoint)
    {
        if (!_scripts.TryGetValue(codePoint, out var script))
        {
            script = Script.Parse(Js.ScriptOf(codePoint));
            _scripts[codePoint] = script;
        }

        return script;
    }

    public IEnumerable<int> WordEnds(string text) => Js.WordEnds(text);

    private ServerFile Served(PackFile file) =>
        _files.GetValueOrDefault(file) ?? throw new EmbersException($"{file.Name} has gone.");
}
