using System.Text;
using Embers.Testing;
using Embers.Text;

namespace Embers.Render.Tests;

public class InstalledFontTests
{
    private const string NotoCjk = "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc";

    private static readonly string LastResort = Path.Combine(AppContext.BaseDirectory, "embers-fonts");

    [Theory]
    [InlineData("zh_cn", "SC")]
    [InlineData("zh_tw", "TC")]
    [InlineData("zh-Hant-HK", "HK")]
    [InlineData("ja_jp", "JP")]
    [InlineData("ko_kr", "KR")]
    public void The_face_of_a_collection_follows_the_language(string language, string region)
    {
        var layout = Draw.Layout("骨<b>骨", new() { Viewer = new() { Language = language } });

        Assert.Contains($"Noto Sans CJK {region}", Names(layout.Glyphs[0].Shape));
        Assert.Contains($"Noto Sans CJK {region} Bold", Names(layout.Glyphs[1].Shape));
    }

    [Theory]
    [InlineData("zh_cn", "msyh.ttc")]
    [InlineData("zh_tw", "msjh.ttc")]
    [InlineData("ja_jp", "YuGothM.ttc")]
    [InlineData("ko_kr", "malgun.ttf")]
    [InlineData("en_us", "msyh.ttc")]
    [InlineData("zh_cn", "Hiragino Sans GB.ttc")]
    [InlineData("zh_tw", "STHeiti Medium.ttc")]
    [InlineData("ja_jp", "ヒラギノ角ゴシック W3.ttc")]
    [InlineData("ko_kr", "AppleSDGothicNeo.ttc")]
    public void Among_the_fonts_of_Windows_or_macOS_the_file_follows_the_language(string language, string expected)
    {
        string[] windows = ["malgun.ttf", "msjh.ttc", "msyh.ttc", "YuGothM.ttc"];
        string[] mac = ["AppleSDGothicNeo.ttc", "Hiragino Sans GB.ttc", "STHeiti Medium.ttc", "ヒラギノ角ゴシック W3.ttc"];
        using var folder = new Scratch();
        foreach (var name in windows.Contains(expected) ? windows : mac)
        {
            File.CreateSymbolicLink(Path.Combine(folder.Path, name), NotoCjk);
        }

        var fonts = new SystemFonts(new FontFolders([folder.Path]));

        var chosen = fonts.PathCovering('骨', inColor: false, HanFonts.FormOf(Locale.Parse(language)));
        Assert.Equal(expected, Path.GetFileName(chosen));
    }

    [Fact]
    public void With_no_font_installed_the_last_resort_draws_plain_and_bold_text_and_has_its_licence()
    {
        var assets = new AssetLibrary(null, null, Assert.Fail, new SystemFonts(new FontFolders([LastResort])));

        var layout = MessageLayout.Create(Message.FromMarkup("Я<b>é"), new(Draw.Width, Draw.Height), assets);

        Assert.Contains("Inter-Regular", Names(layout.Glyphs[0].Shape));
        Assert.Contains("Inter-Bold", Names(layout.Glyphs[1].Shape));
        Assert.Contains("SIL OPEN FONT LICENSE", File.ReadAllText(Path.Combine(LastResort, "Inter-LICENSE.txt")));
    }

    [Fact]
    public void The_last_resort_gives_way_to_any_installed_font_and_draws_no_private_character()
    {
        using var folder = new Scratch();
        var installed = Path.Combine(folder.Path, "Zebra-Bold.ttc");
        File.CreateSymbolicLink(installed, NotoCjk);

        var fonts = new SystemFonts(new FontFolders([LastResort, folder.Path]));

        Assert.Equal(installed, fonts.PathCovering('a', inColor: false));
        Assert.All(Enumerable.Range(0xE000, 0x200), icon => Assert.Null(fonts.PathCovering(icon, inColor: false)));
    }

    private static string Names(Shape glyph) =>
        Encoding.Latin1.GetString(((Font)glyph.Source).Face.File.ReadTable("name")).Replace("\0", "");
}
