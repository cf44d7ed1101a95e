using System.Text;

namespace Embers.Render;

/// <summary>The written traditions that draw the same Chinese characters in different ways.</summary>
internal enum HanForm
{
    Any,
    Simplified,
    Traditional,
    HongKong,
    Japanese,
    Korean,
}

/// <summary>Which of the fonts of Linux, Windows and macOS suits each <see cref="HanForm"/>.</summary>
internal static class HanFonts
{
    // Best first. A collection holds several faces, so its line names the family as well as the start of the file's name.
    private static readonly Dictionary<HanForm, (string File, string? Family)[]> Known = new()
    {
        [HanForm.Simplified] =
        [
            .. Noto("SC"), ("msyh.", null), ("PingFang.", "PingFang SC"), ("Hiragino Sans GB.", null), ("STHeiti", "Heiti SC"),
        ],
        [HanForm.Traditional] = [.. Noto("TC"), ("msjh.", null), ("PingFang.", "PingFang TC"), ("STHeiti", "Heiti TC")],
        [HanForm.HongKong] =
        [
            .. Noto("HK"), .. Noto("TC"), ("msjh.", null), ("PingFang.", "PingFang HK"), ("STHeiti", "Heiti TC"),
        ],
        [HanForm.Japanese] =
        [
            .. Noto("JP"), ("YuGothM.", null), ("YuGothR.", null), ("meiryo.", null), ("msgothic.", null),

            // Hiragino Kaku Gothic, with its marks composed or apart, as each file system of macOS has it.
            ("ヒラ\u30AEノ角\u30B4シック W3.", null), ("ヒラ\u30AD\u3099ノ角\u30B3\u3099シック W3.", null),
        ],
        [HanForm.Korean] = [.. Noto("KR"), ("malgun.", null), ("AppleSDGothicNeo.", null)],
    };

    public static HanForm FormOf(Locale locale) => locale switch
    {
        { Language: "ja" } => HanForm.Japanese,
        { Language: "ko" } => HanForm.Korean,
        { Script: "hant", Region: "hk" or "mo" } => HanForm.HongKong,
        { Script: "hant" } => HanForm.Traditional,
        { Script: "hans" } => HanForm.Simplified,
        _ => HanForm.Any,
    };

    /// <summary>Whether a character belongs to Chinese, Japanese or Korean text, their punctuation included.</summary>
    public static bool AppliesTo(int codePoint) => codePoint
        is (>= 0x1100 and <= 0x11FF) or (>= 0x2E80 and <= 0x9FFF) or (>= 0xAC00 and <= 0xD7FF) or (>= 0xF900 and <= 0xFAFF)
        or (>= 0xFE30 and <= 0xFE4F) or (>= 0xFF00 and <= 0xFFEF) or (>= 0x20000 and <= 0x3FFFF);

    /// <summary>The files among these that suit a form, best first, each with the family to take if it is a collection.</summary>
    public static IEnumerable<(string Path, string? Family)> Among(IReadOnlyList<string> paths, HanForm form) =>
        from font in Known.GetValueOrDefault(form, [])
        from path in paths
        where Path.GetFileName(path).StartsWith(font.File, StringComparison.OrdinalIgnoreCase)
        select (path, font.Family);

    /// <summary>The face of a collection that has a family's name, or else its first.</summary>
    public static IFontFile OpenFace(IFontFiles files, string path, string family)
    {
        const int MostFaces = 64;
        var name = Encoding.BigEndianUnicode.GetBytes(family);
        var faces = Enumerable.Range(0, MostFaces)
            .Select(index => files.Open(path, index))
            .TakeWhile(face => face.HasTable("name"));
        return faces.FirstOrDefault(face => face.ReadTable("name").AsSpan().IndexOf(name) >= 0) ?? files.Open(path);
    }

    private static (string, string?)[] Noto(string region) =>
    [
        ("NotoSansCJK-", $"CJK {region}"), ($"NotoSansCJK{region}-", null), ($"NotoSans{region}", null),
        ($"SourceHanSans{region}-", null),
    ];
}
