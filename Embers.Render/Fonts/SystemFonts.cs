using System.Collections.Concurrent;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// The fonts in some folders, in an order that depends only on their names, so that replay picks what live did.
/// </summary>
internal sealed class SystemFonts
{
    public const string FoldersVariable = "EMBERS_FONT_DIRS";

    /// <summary>Starts of file names, best first: the default on Linux, Windows and macOS, and then the fallbacks.</summary>
    private static readonly string[] Preferred =
    [
        "DejaVuSans.", "NotoSans-Regular.", "LiberationSans-Regular.", "segoeui.", "arial.", "Helvetica.",
        "NotoSansCJK", "NotoSans", "msyh.", "PingFang.", "Noto",
    ];

    private static readonly string[] BoldEndings = ["-Bold", " Bold", "_bold", "bd", "b"];
    private static readonly string[] ItalicEndings = ["-Italic", "-Oblique", " Italic", "_italic", "i"];
    private static readonly string[] BoldItalicEndings =
    [
        "-BoldItalic",
        "-BoldOblique",
        " Bold Italic",
        "_bold_italic",
        "bi",
        "z",
    ];
    private static readonly string[] StyleWords = ["Bold", "Italic", "Oblique", "Light", "Thin", "Black", "Medium", "Condensed"];

    private static readonly Lazy<SystemFonts> OfThisMachine = new(() => new(UsualFolders()));

    private readonly Lazy<FontFamily>[] _families;
    private readonly ConcurrentDictionary<(int CodePoint, bool InColor), FontFamily?> _covering = [];

    public SystemFonts(IEnumerable<string> folders)
    {
        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 8 };
        _families =
        [
            .. folders.Where(Directory.Exists).SelectMany(folder => Directory.EnumerateFiles(folder, "*", everywhere))
                .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".ttf" or ".otf" or ".ttc")
                .OrderBy(path => Rank(Path.GetFileName(path))).ThenBy(Path.GetFileName, StringComparer.Ordinal)
                .ThenBy(path => path, StringComparer.Ordinal)
                .Select(path => new Lazy<FontFamily>(() => Open(path))),
        ];
    }

    public static SystemFonts Installed => OfThisMachine.Value;

    /// <exception cref="EmbersException">No font has Latin letters.</exception>
    public FontFamily Default => Covering('a', inColor: false) ?? throw new EmbersException(
        "No font is installed, so text cannot be drawn. Install DejaVu Sans (on Debian: apt install fonts-dejavu-core), "
        + $"or set {FoldersVariable} to a folder of fonts.");

    /// <summary>A font file with the bold and italic files that lie beside it.</summary>
    public static FontFamily Open(string path)
    {
        var stem = Path.ChangeExtension(path, null);
        stem = stem.EndsWith("-Regular", StringComparison.Ordinal) ? stem[..^"-Regular".Length] : stem;
        return new FontFamily(FontFace.FromFile(path), (bold, italic) =>
            (bold && italic ? BoldItalicEndings : bold ? BoldEndings : ItalicEndings)
            .Select(ending => stem + ending + Path.GetExtension(path)).Where(File.Exists)
            .Select(FontFace.FromFile).FirstOrDefault(face => face.IsDrawable));
    }

    public FontFamily? Covering(int codePoint, bool inColor) => _covering.GetOrAdd(
        (codePoint, inColor),
        static (key, families) => families.Select(family => family.Value).FirstOrDefault(family =>
            family.Regular.IsColor == key.InColor && family.Regular.Covers(key.CodePoint) && family.Regular.IsDrawable),
        _families);

    private static int Rank(string name)
    {
        var place = Array.FindIndex(Preferred, start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase));
        var isStyled = StyleWords.Any(word => name.Contains(word, StringComparison.Ordinal));
        return (place < 0 ? Preferred.Length : place) + (isStyled ? Preferred.Length + 1 : 0);
    }

    private static string[] UsualFolders()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        return Environment.GetEnvironmentVariable(FoldersVariable)?.Split(Path.PathSeparator) ??
        [
            "/usr/share/fonts", "/usr/local/share/fonts", Path.Combine(home, ".local/share/fonts"), Path.Combine(home, ".fonts"),
            "/System/Library/Fonts", "/Library/Fonts", Environment.GetFolderPath(Environment.SpecialFolder.Fonts),
        ];
    }
}
