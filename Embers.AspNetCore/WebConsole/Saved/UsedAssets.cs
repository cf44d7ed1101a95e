using Embers.Render;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// Learns what a browser would download for some messages, by laying them out with files that note each use, and gives those
/// answers of <c>/v1/assets</c>. So a saved page has no picture, translation or glyph that its span does not need.
/// </summary>
internal sealed class UsedAssets : IFontFiles
{
    private const int BlockSize = 256;

    /// <summary>Timers, counts and scrambled text draw these without naming them.</summary>
    private static readonly string Ascii = string.Concat(Enumerable.Range(' ', 95).Select(code => (char)code));

    private readonly ServedAssets _assets;
    private readonly ServedEdition _edition;
    private readonly AssetLibrary _library;
    private readonly HashSet<(Message, ViewerDetails?)> _laidOut = [];
    private readonly HashSet<string> _files = [];
    private readonly HashSet<(string Id, int Face)> _faces = [];
    private readonly HashSet<int> _characters = [.. Ascii.Select(letter => (int)letter)];
    private readonly Dictionary<string, HashSet<string>> _keysByLanguage = [];

    public UsedAssets(ServedAssets assets, PackVersion packs)
    {
        _assets = assets;
        _edition = assets.Of(packs);
        var noting = new PackIndex([.. packs.Packs.Index.Files.Select(file => file with { Fetch = () => Read(file) })]);
        _library = new AssetLibrary(AssetPacks.WithPresets(noting), null, _ => { }, new SystemFonts(this), packs.Markup.Effects);
    }

    IEnumerable<string> IFontFiles.Paths => Platform.Current.InstalledFonts.Paths;

    public void Add(Message message, ViewerDetails? viewer)
    {
        if (!_laidOut.Add((message, viewer)))
        {
            return;
        }

        var (width, height) = PictureOperands.SizeOf(viewer, PictureOptions.MaxSide);
        var settings = LayoutSettings.Of(width, height, viewer?.Settings ?? new());
        var layout = MessageLayout.Create(message, settings, _library);
        _characters.UnionWith((layout.Text + layout.Speaker?.Name?.Text).EnumerateRunes().Select(rune => rune.Value));
        _keysByLanguage.TryAdd(settings.Language, []);
        _keysByLanguage[settings.Language].UnionWith(_edition.Lines.KeysOf(message, settings.Language));
        if (layout.Message.Settings.AttachedTo is not null)
        {
            _ = _library.Theme;
        }
    }

    /// <summary>Each answer, under its route below <c>/v1/assets</c>.</summary>
    public IEnumerable<(string Route, ServedFile Answer)> Answers()
    {
        var listed = _edition.Listed with { PackFiles = Array.FindAll(_edition.Listed.PackFiles, file => _files.Contains(file.Id)) };
        yield return ("", ServedFile.Json(() => listed));
        yield return ("/coverage", ServedFile.Json(Coverage));
        yield return ("/lines", ServedFile.Json(() => _keysByLanguage.ToDictionary(
            language => language.Key, language => _edition.Lines.Of(language.Value, language.Key).Lines)));
        foreach (var id in _files.Where(_edition.Files.ContainsKey))
        {
            yield return ($"/files/{id}", _edition.Files[id]);
        }

        var ofPacks = _files.Where(_edition.Fonts.ContainsKey).Select(id => (Id: id, Face: 0));
        foreach (var faces in _faces.Concat(ofPacks).GroupBy(each => each.Id, each => each.Face))
        {
            var font = _edition.Fonts[faces.Key];
            yield return ($"/fonts/{faces.Key}", font.Description);
            foreach (var face in faces)
            {
                if (font.Piece(face, [.. _characters]) is { } piece)
                {
                    yield return (FormattableString.Invariant($"/fonts/{faces.Key}/{face}"), piece);
                }
            }
        }
    }

    bool IFontFiles.Exists(string path) => Platform.Current.InstalledFonts.Exists(path);

    IFontFile IFontFiles.Open(string path, int index)
    {
        _faces.Add((_assets.Installed(path).Listed.Id, index));
        return Platform.Current.InstalledFonts.Open(path, index);
    }

    // As in a browser, a font is opened only if it has the character.
    bool IFontFiles.MayDraw(string path, int codePoint, bool inColor)
    {
        _characters.Add(codePoint);
        return _assets.Installed(path).Face.Value is var face && face.IsColor == inColor && face.Covers(codePoint);
    }

    private Dictionary<int, FontCoverage[]> Coverage()
    {
        int[] blocks = [.. _characters.Select(character => character / BlockSize).Distinct()];
        var ids = _faces.Select(face => face.Id).ToHashSet();
        var fonts = _assets.Coverage(blocks).Blocks.Select(block => Array.FindAll(block, font => ids.Contains(font.Id)));
        return blocks.Zip(fonts).ToDictionary();
    }

    private byte[] Read(PackFile file)
    {
        var bytes = file.Read();
        if (_edition.Ids.TryGetValue(file, out var id))
        {
            _files.Add(id);
        }

        return bytes;
    }
}
