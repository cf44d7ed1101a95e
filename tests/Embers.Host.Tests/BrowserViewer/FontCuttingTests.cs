using Embers.Render;
using SkiaSharp;

namespace Embers.Host.Tests;

public sealed class FontCuttingTests
{
    private const string Noto = "/usr/share/fonts/truetype/noto/";
    private const string DejaVu = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";
    private const string Cjk = "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc";

    // Each text is shaped as it is, and then as random runs of its characters, which meet in ways that no word has.
    [Theory]
    [InlineData(DejaVu, 0, "Latn", "AVATAR office e\u0301 o\u0323\u0302 ệ\u0301 \u0301 non\u2011stop\u00A0")]
    [InlineData(DejaVu, 0, "Arab", "(السَّلَامُ) لا إله «آ» ا\u0654")]
    [InlineData(DejaVu, 0, "Hebr", "[שָׁלוֹם] בְּרֵאשִׁית")]
    [InlineData(Noto + "NotoSansDevanagari-Regular.ttf", 0, "Deva", "क्षत्रिय र्कि ज़ न\u093C श्री\u200D")]
    [InlineData(Noto + "NotoSansBengali-Regular.ttf", 0, "Beng", "কোন কৌতুক য\u09BC শ্রী")]
    [InlineData(Noto + "NotoSansTamil-Regular.ttf", 0, "Taml", "கொண்டு ஸ்ரீ கௌ")]
    [InlineData(Noto + "NotoSansSinhala-Regular.ttf", 0, "Sinh", "ශ්\u200Dරී කෝ කෞ")]
    [InlineData(Noto + "NotoSansThai-Regular.ttf", 0, "Thai", "น้ำ ที่ปู่ ญู")]
    [InlineData(Noto + "NotoSansKhmer-Regular.ttf", 0, "Khmr", "ស្រឡាញ់ ហើយ នៅ")]
    [InlineData(Noto + "NotoSansMyanmar-Regular.ttf", 0, "Mymr", "မင်္ဂလာပါ ကြော်")]
    [InlineData(Noto + "NotoColorEmoji.ttf", 0, "Zyyy", "👨\u200D👩\u200D👧👍🏽🇸🇪❤\uFE0F")]
    [InlineData(Cjk, 1, "Hang", "한글 \u1112\u1161\u11AB 하\u11AB")]
    [InlineData(Cjk, 2, "Hani", "直骨“门”——葛\U000E0100か\u3099")]
    public void A_piece_shapes_its_text_as_the_whole_font_does(string path, int face, string script, string sample)
    {
        var cutter = FontCutter.Open(SKData.Create(path))[face];
        var whole = new NativeFontFile(SKData.Create(path), face);
        var runes = sample.EnumerateRunes().ToArray();
        var random = new Random(1);
        var texts = Enumerable.Range(0, 25).Select(_ => string.Concat(random.GetItems(runes, 4))).Prepend(sample);

        Assert.All(texts, text =>
        {
            var piece = cutter.Cut([.. text.EnumerateRunes().Select(rune => rune.Value)]);
            var cut = new NativeFontFile(SKData.CreateCopy(piece.File), 0);
            var run = new TextRun(text, 0, text.Length, Render.Script.Parse(script), "zh", script is "Arab" or "Hebr", true);

            Assert.Equal(whole.Shape(run), cut.Shape(run).Select(glyph => glyph with { Id = piece.OriginalGlyphs[glyph.Id] }));
            Assert.True(piece.File.Length < new FileInfo(path).Length / 2);
        });
    }
}
