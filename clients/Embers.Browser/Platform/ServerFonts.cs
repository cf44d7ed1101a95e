using Embers.Render;

namespace Embers.Browser;

/// <summary>The fonts that are installed on the server. One whose description has not come yet covers nothing.</summary>
internal sealed class ServerFonts : IFontFiles
{
    private static readonly BrowserFontFile Absent = new(Js.EmptyFont());

    private readonly Dictionary<string, (int Number, string Id)> _listed = [];
    private readonly Dictionary<(string Path, int Index), BrowserFontFile> _opened = [];

    public ServerFonts()
    {
        var fields = Js.Fonts();
        for (var i = 0; i < fields.Length; i += 2)
        {
            _listed[fields[i + 1]] = (i / 2, fields[i]);
        }
    }

    public IEnumerable<string> Paths => _listed.Keys;

    /// <summary>Whether a font has been asked for in vain, so that what was made from these must be made again.</summary>
    public bool MayHaveMissed { get; private set; }

    /// <summary>The same fonts as another object, which makes the renderer look through them afresh.</summary>
    public ServerFonts Renewed()
    {
        var renewed = (ServerFonts)MemberwiseClone();
        renewed.MayHaveMissed = false;
        return renewed;
    }

    public bool Exists(string path) => _listed.ContainsKey(path);

    public IFontFile Open(string path, int index = 0)
    {
        if (_opened.TryGetValue((path, index), out var known))
        {
            return known;
        }

        if (Js.OpenFont(_listed[path].Id, index) is not { } font)
        {
            MayHaveMissed = true;
            return Absent;
        }

        var opened = new BrowserFontFile(font);
        _opened[(path, index)] = opened;
        return opened;
    }

    public bool MayDraw(string path, int codePoint, bool inColor)
    {
        var mayDraw = Js.MayDraw(_listed[path].Number, codePoint, inColor);
        MayHaveMissed |= !mayDraw;
        return mayDraw;
    }
}
