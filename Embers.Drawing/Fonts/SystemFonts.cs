using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Embers.Text;

namespace Embers.Render;

/// <summary>
/// The fonts in some folders, in an order that depends only on their names, so that replay picks what live did.
/// </summary>
internal sealed class SystemFonts
{
    public const string FoldersVariable = FontFolders.Variable;

    private const string LastResort = "LastResort";

    /// <summary>Starts of file names, best first: the default on Linux, Windows and macOS, and then the fallbacks.</summary>
    private static readonly string[] Preferred =
    [
        "DejaVuSans.", "NotoSans-Regular.", "LiberationSans-Regular.", "segoeui.", "arial.", "Helvetica.",
        "NotoSansCJK", "NotoSans", "msyh.", "PingFang.", "Noto",
    ];

    private static readonly string[] NameEndings = ["-Regular.", "[", "-VariableFont"];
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

    private static readonly ConditionalWeakTable<IFontFiles, SystemFonts> Known = [];

    private readonly IFontFiles _files;
    private readonly Dictionary<HanForm, Candidate[]> _candidates;
    private readonly ConcurrentDictionary<(int CodePoint, bool InColor, HanForm Form), Candidate?> _covering = [];

    public SystemFonts(IFontFiles files)
    {
        _files = files;
        string[] paths =
        [
            .. files.Paths
                .OrderBy(path => Rank(Path.GetFileName(path))).ThenBy(Path.GetFileName, StringComparer.Ordinal)
                .ThenBy(path => path, StringComparer.Ordinal),
        ];
        var any = Array.ConvertAll(paths, path => NewCandidate(path, family: null));
        _candidates = Enum.GetValues<HanForm>().ToDictionary(
            form => form,
            form => HanFonts.Among(paths, form).Select(font => NewCandidate(font.Path, font.Family)).Concat(any).ToArray());
    }

    /// <summary>The platform's fonts as they are now.</summary>
    public static SystemFonts Installed => Known.GetValue(Platform.Current.InstalledFonts, static files => new(files));

    /// <exception cref="EmbersException">No font has Latin letters.</exception>
    public FontFamily Default => Covering('a', inColor: false) ?? throw new EmbersException(
        "No font is installed, so text cannot be drawn. Install DejaVu Sans (on Debian: apt install fonts-dejavu-core), "
        + $"or set {FoldersVariable} to a folder of fonts.");

    /// <summary>A font file with the bold and italic files that lie beside it.</summary>
    /// <param name="path">The file.</param>
    /// <param name="family">Which family of a collection, if not the first.</param>
    public FontFamily Open(string path, string? family = null)
    {
        FontFace OpenFace(string file) =>
            FontFace.Of(family is null ? _files.Open(file) : HanFonts.OpenFace(_files, file, family));

        // The style goes where the mark is in Cinzel-Regular.ttf, and before it in Cinzel[wght].ttf.
        var name = Path.GetFileName(path);
        var places = NameEndings.Select(mark => name.IndexOf(mark, StringComparison.Ordinal));
        var tail = name[places.FirstOrDefault(at => at > 0, Path.GetFileNameWithoutExtension(name).Length)..];
        var stem = path[..^tail.Length];
        tail = tail.Replace("-Regular", "", StringComparison.Ordinal);
        return new FontFamily(OpenFace(path), (bold, italic) => StyleEndings(bold, italic)
            .Select(ending => stem + ending + tail)
            .Where(_files.Exists)
            .Select(OpenFace)
            .FirstOrDefault(face => face.IsDrawable));
    }

    public FontFamily? Covering(int codePoint, bool inColor, HanForm form = HanForm.Any) =>
        Find(codePoint, inColor, form)?.Family.Value;

    /// <summary>The file that <see cref="Covering"/> picks. A server tells browsers, so that they fetch it early.</summary>
    public string? PathCovering(int codePoint, bool inColor, HanForm form = HanForm.Any) => Find(codePoint, inColor, form)?.Path;

    private Candidate NewCandidate(string path, string? family) => new(path, new Lazy<FontFamily>(() => Open(path, family)));

    private Candidate? Find(int codePoint, bool inColor, HanForm form) => _covering.GetOrAdd(
        (codePoint, inColor, HanFonts.AppliesTo(codePoint) ? form : HanForm.Any),
        static (key, fonts) =>
            Array.Find(fonts._candidates[key.Form], candidate => fonts.Draws(candidate, key.CodePoint, key.InColor)),
        this);

    private bool Draws(Candidate candidate, int codePoint, bool inColor)
    {
        // Our font of last resort keeps spare forms of its letters where games keep their own icons.
        var isSpare = IsLastResort(Path.GetFileName(candidate.Path)) && codePoint is >= 0xE000 and <= 0xF8FF;
        if (isSpare || !_files.MayDraw(candidate.Path, codePoint, inColor))
        {
            return false;
        }

        var face = candidate.Family.Value.Regular;
        return face.IsColor == inColor && face.Covers(codePoint) && face.IsDrawable;
    }

    private static string[] StyleEndings(bool bold, bool italic) => (bold, italic) switch
    {
        (true, true) => BoldItalicEndings,
        (true, false) => BoldEndings,
        _ => ItalicEndings,
    };

    private static bool IsLastResort(string name) => name.StartsWith(LastResort, StringComparison.Ordinal);

    private static (bool IsLastResort, bool IsStyled, int Place) Rank(string name)
    {
        var place = Array.FindIndex(Preferred, start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase));
        var isStyled = StyleWords.Any(word => name.Contains(word, StringComparison.Ordinal));
        return (IsLastResort(name), isStyled, place < 0 ? Preferred.Length : place);
    }

    private sealed record Candidate(string Path, Lazy<FontFamily> Family);
}
