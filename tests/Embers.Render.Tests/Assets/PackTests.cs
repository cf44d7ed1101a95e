using System.IO.Compression;
using Embers.Testing;
using Embers.Text;

namespace Embers.Render.Tests;

public sealed class PackTests : IDisposable
{
    private const uint Green = 0xFF00FF00;
    private const uint Red = 0xFF0000FF;
    private const string Serif = "/usr/share/fonts/truetype/dejavu/DejaVuSerif";

    private readonly Scratch _folder = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("textures/item/gem.png", "<item id=a:gem/>")]
    [InlineData("textures/block/ore.png", "<item id=a:ore/>")]
    [InlineData("textures/entity_icon/pig.png", "<entity id=a:pig/>")]
    [InlineData("textures/gui/panel.png", "<bg texture=a:textures/gui/panel.png fit=crop>x")]
    public void A_picture_comes_from_a_folder_or_a_zip(string path, string markup)
    {
        Images.Write(_folder[$"pack/assets/a/{path}"], 0, 255, 0);
        ZipFile.CreateFromDirectory(_folder["pack"], _folder["pack.zip"]);

        Assert.All(["pack", "pack.zip"], pack => Assert.Contains(Green, Draw.Pixels(markup, options: Options(pack))));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void A_later_pack_wins_and_a_change_shows_after_a_reload()
    {
        Images.Write(_folder["one/assets/a/textures/item/gem.png"], 255, 0, 0);
        Images.Write(_folder["two/assets/a/textures/item/gem.png"], 0, 255, 0);
        var options = Options("one", "two");
        using var renderer = new PictureRenderer(options, Backend.Cpu);
        uint[] Frame()
        {
            var pixels = new uint[320 * 240];
            renderer.Draw(Draw.Screen("<item id=a:gem/>"), Draw.Start, new() { Width = 320, Height = 240 }, 0, pixels);
            return pixels;
        }

        Assert.Contains(Green, Frame());
        File.Delete(_folder["two/assets/a/textures/item/gem.png"]);
        options.Assets.Reload();
        Assert.Contains(Red, Frame());
    }

    [Fact]
    public void A_font_is_found_by_name_or_alias_and_bold_picks_its_bold_file()
    {
        Directory.CreateDirectory(_folder["pack/assets/a/font"]);
        File.Copy($"{Serif}.ttf", _folder["pack/assets/a/font/skranji.ttf"]);
        File.Copy($"{Serif}-Bold.ttf", _folder["pack/assets/a/font/skranji_bold.ttf"]);
        uint[] Direct(string file) => Draw.Pixels("Wig", options: new() { DefaultFont = file });

        Assert.Equal(Direct($"{Serif}.ttf"), Draw.Pixels("<font norse>Wig", options: Options("pack")));
        Assert.Equal(Direct($"{Serif}-Bold.ttf"), Draw.Pixels("<font a:skranji><b>Wig", options: Options("pack")));
        Assert.NotEqual(Draw.Pixels("Wig"), Direct($"{Serif}.ttf"));
    }

    [Fact]
    public void What_is_missing_has_a_stand_in_and_one_warning()
    {
        var pixels = Draw.Pixels("<font nope>x</font> <font nope>y</font>", options: Options());

        Assert.Equal(Draw.Pixels("x y"), pixels);
        Assert.Contains(Draw.Pixels("<item id=a:no/><item id=a:no/>", options: Options()), pixel => pixel != 0);
        Assert.Collection(_warnings, font => Assert.Contains("'nope'", font), icon => Assert.Contains("'a:no'", icon));
    }

    [Fact]
    public void Broken_files_are_named_and_skipped()
    {
        _folder.Write("pack/assets/a/font/bad.ttf", "not a font");
        _folder.Write("pack/assets/a/textures/item/bad.png", "not a picture");
        _folder.Write("pack/assets/a/lang/en_us.json", "{ oops");
        _folder.Write("bad.zip", "not a zip");
        Images.Write(_folder["pack/assets/a/textures/item/gem.png"], 0, 255, 0);

        Assert.Contains(
            Green,
            Draw.Pixels("<font bad>x<item id=a:bad/><lang:k><item id=a:gem/>", options: Options("pack", "bad.zip")));
        Assert.All(["bad.ttf", "bad.png", "en_us.json", "bad.zip"], name =>
            Assert.Contains(_warnings, warning => warning.Contains(name)));
    }

    [Theory]
    [InlineData("x:../../secret")]
    [InlineData("x:../../../../../secret")]
    [InlineData("..:../secret")]
    [InlineData("x:link")]
    public void No_id_reaches_outside_its_pack(string id)
    {
        Images.Write(_folder["secret.png"], 0, 255, 0);
        Directory.CreateDirectory(_folder["pack/assets/x/textures/item"]);
        File.CreateSymbolicLink(_folder["pack/assets/x/textures/item/link.png"], _folder["secret.png"]);

        Assert.DoesNotContain(
            Green,
            Draw.Pixels($"<bg texture={id}.png><item id={id}/><entity id={id}/>", options: Options("pack")));
    }

    [Theory]
    [InlineData("de_de", "B hilft A. Only English. no.key")]
    [InlineData("de-DE", "B hilft A. Only English. no.key")]
    [InlineData("en_us", "A is helped by B. Only English. no.key")]
    public void Each_viewer_reads_its_own_language(string language, string text)
    {
        _folder.Write("pack/assets/a/lang/en_us.json", """{"help":"%s is helped by %s.","only":"Only English."}""");
        _folder.Write("pack/assets/a/lang/de_de.json", """{"help":"%2$s hilft %1$s."}""");

        var options = Options("pack") with { Viewer = new() { Language = language } };
        Assert.Equal(text, Draw.Layout("<lang key=help args=A,B> <lang:only> <lang:no.key>", options).Text);
    }

    private RenderOptions Options(params string[] packs) =>
        new() { Assets = new AssetPacks(packs.Select(pack => _folder[pack]), _warnings.Add), OnWarning = _warnings.Add };
}
