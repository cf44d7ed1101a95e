using Embers.Testing;
using Embers.Text;

namespace Embers.Render.Tests;

public sealed class PackFontTests : IDisposable
{
    private const string Serif = "/usr/share/fonts/truetype/dejavu/DejaVuSerif";
    private const string Coin = """{"type":"bitmap","file":"a:font/coin.png","ascent":7,"height":8,"chars":["\uE000\uE001"]}""";

    private readonly TestPack _pack = new();

    public void Dispose() => _pack.Dispose();

    [Theory]
    [InlineData("OpenSans-Regular.ttf", "opensans", 400, false)]
    [InlineData("OpenSans-SemiBoldItalic.otf", "opensans", 600, true)]
    [InlineData("cinzel_bold_italic.ttf", "cinzel", 700, true)]
    [InlineData("Cardo_400Regular_Italic.ttf", "cardo", 400, true)]
    [InlineData("lora-latin-700-normal.ttf", "lora", 700, false)]
    [InlineData("Inter[opsz,wght].ttf", "inter", 400, false)]
    [InlineData("Lora-Italic-VariableFont_wght.ttf", "lora", 400, true)]
    [InlineData("static/Inter_18pt-Light.ttf", "inter", 300, false)]
    [InlineData("SourceSerif4-BoldIt.otf", "sourceserif4", 700, true)]
    [InlineData("ArchivoBlack-Regular.ttf", "archivoblack", 400, false)]
    [InlineData("bold.ttf", "bold", 400, false)]
    public void A_files_name_gives_its_family_and_style(string name, string family, int weight, bool isItalic) =>
        Assert.Equal(new(family, weight, isItalic), FontFileName.Parse(name));

    [Theory]
    [InlineData("'Old Book'", "OldBook-Regular.ttf", "OldBook-Bold.ttf")]
    [InlineData("a:old_style", "static/OldStyle_400Regular.ttf", "static/OldStyle_700Bold.ttf")]
    [InlineData("Tome-Regular", "Tome-Regular.otf", "Tome-SemiBold.otf")]
    [InlineData("archivo_black", "archivo_black.ttf", "archivo_black_bold.ttf")]
    public void A_family_is_found_as_its_foundry_names_it(string id, string regular, string bold)
    {
        _pack.Copy($"{Serif}.ttf", $"a/font/{regular}");
        _pack.Copy($"{Serif}-Bold.ttf", $"a/font/{bold}");

        Assert.Equal(Direct($"{Serif}.ttf"), _pack.Pixels($"<font {id}>Wig"));
        Assert.Equal(Direct($"{Serif}-Bold.ttf"), _pack.Pixels($"<font {id}><b>Wig"));
        Assert.Empty(_pack.Warnings);
    }

    [Theory]
    [InlineData("", 400)]
    [InlineData("<b>", 700)]
    public void A_variable_font_is_drawn_at_the_weight_of_its_style(string tag, int weight)
    {
        _pack.Copy(Repo.File("tests/Embers.Render.Tests/Assets/bars.ttf"), "a/font/Bars[wght].ttf");

        var ink = Draw.Ink(_pack.Pixels($"[scale 10]<font bars>{tag}I"));

        // An em is 160 pixels here.
        Assert.Equal(weight / 1000.0 * 160, ink.Right - ink.Left, 2.0);
    }

    [Fact]
    public void A_ttf_provider_has_a_size_a_shift_and_characters_to_skip()
    {
        _pack.Copy($"{Serif}.ttf", "a/font/files/serif.ttf");
        Define("a/font/big.json", """{"type":"ttf","file":"a:files/serif.ttf","size":16,"skip":"g"}""");
        Define("a/font/plain.json", """{"type":"ttf","file":"a:files/serif.ttf","size":8}""");
        Define("a/font/low.json", """{"type":"ttf","file":"a:files/serif.ttf","size":8,"shift":[1,0.5]}""");

        Assert.Equal(Direct($"{Serif}.ttf"), _pack.Pixels("<font plain>Wig"));
        Assert.Equal(2 * _pack.Layout("<font plain>Wi").Width, _pack.Layout("<font big>Wi").Width, 0.01);
        Assert.Equal(_pack.Pixels("g"), _pack.Pixels("<font big>g"));
        Assert.Equal(_pack.Pixels("[offset x=1 y=0.5]<font plain>x"), _pack.Pixels("<font low>x"));
        Assert.Empty(_pack.Warnings);
    }

    [Fact]
    public void A_bitmap_glyph_is_measured_and_tinted_as_in_Minecraft()
    {
        _pack.Image("a/textures/font/coin.png", "gg..www.", "gg..www.", "gg..www.", "gg..www.");
        Define("minecraft/font/default.json", Coin);

        // Two of a cell's four columns have ink, each is two logical pixels wide, and the gap is one more.
        Assert.Equal(5, _pack.Layout("\uE000").Width);
        Assert.Equal(8 * 16, _pack.Pixels("\uE000").Count(pixel => pixel == TestPack.Green));
        Assert.Equal([TestPack.Red], _pack.Colors("<color FF0000>\uE001"));
        Assert.Equal([TestPack.Green], _pack.Colors("<b><i>你\uE000"));
        Assert.Equal(Draw.Pixels("[shadow false]Wig"), _pack.Pixels("Wig"));
        Assert.Empty(_pack.Warnings);
    }

    [Fact]
    public void Spaces_may_move_the_pen_backwards()
    {
        _pack.Image("a/textures/dot.png", "w");
        Define(
            "a/font/gaps.json",
            """{"type":"space","advances":{" ":20,"\uF801":-3}}""",
            """{"type":"bitmap","file":"a:dot.png","ascent":-32768,"height":-10,"chars":["\uF802"]}""");

        float Gap(string text) => _pack.Layout($"x<font gaps>{text}</font>x").Clusters[1].Width;
        Assert.Equal([20, -3, -8], [Gap(" "), Gap("\uF801"), Gap("\uF802")]);
        Assert.Empty(_pack.Warnings);
    }

    [Fact]
    public void References_are_followed_and_every_packs_providers_count()
    {
        using var later = new TestPack();
        _pack.Image("a/textures/font/coin.png", "rr");
        Define("a/font/include/coins.json", Coin);
        Define(
            "minecraft/font/default.json",
            """{"type":"reference","id":"minecraft:include/space"}""",
            """{"type":"space","advances":{"\uE000":1},"filter":{"uniform":true}}""",
            """{"type":"reference","id":"a:include/coins"}""");
        later.Image("b/textures/gem.png", "b");
        later.Write("minecraft/font/default.json", """{"providers":[{"type":"bitmap","file":"b:gem.png","chars":["\uE001"]}]}""");
        var options = _pack.Options() with { Assets = new AssetPacks([_pack.Root, later.Root]) };

        Assert.Contains(TestPack.Red, Draw.Pixels("\uE000", options: options));
        Assert.Contains(TestPack.Blue, Draw.Pixels("\uE001", options: options));
        Assert.Empty(_pack.Warnings);
    }

    [Theory]
    [InlineData("""{"type":"reference","id":"a:f"}""", "'a:f' refers to itself")]
    [InlineData("""{"type":"reference","id":"a:back"}""", "a:f > a:back > a:f")]
    [InlineData("""{"type":"reference","id":"a:none"}""", "no pack has the font definition 'a:none'")]
    [InlineData("""{"type":"ttf","file":"a:f.json"}""", "no pack has a readable assets/a/font/f.json")]
    [InlineData("""{"type":"ttf","file":"a:../../../../../../usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf"}""", "no pack has")]
    [InlineData("""{"type":"bitmap","file":"a:huge.png","chars":["x"]}""", "huge.png: the image is 5000x1")]
    [InlineData("""{"type":"bitmap","file":"a:font/coin.png","chars":["xyz"]}""", "more cells than")]
    [InlineData("""{"type":"bitmap","file":"a:font/coin.png","chars":["xy","z"]}""", "provider 1: 'chars' must be rows")]
    [InlineData("""{"type":"unihex"}""", "the type 'unihex' is not read")]
    [InlineData("""{"type":"space","advancez":{}}""", "Did you mean 'advances'?")]
    public void A_bad_provider_is_named_and_the_others_still_draw(string provider, string cause)
    {
        _pack.Image("a/textures/font/coin.png", "gg");
        _pack.Image("a/textures/huge.png", new string('r', 5000));
        Define("a/font/back.json", """{"type":"reference","id":"a:f"}""");
        Define("a/font/f.json", provider, Coin);

        Assert.Equal([TestPack.Green], _pack.Colors("<font a:f>x\uE000"));
        Assert.Contains(cause, Assert.Single(_pack.Warnings));
        Assert.Contains(PackCheck.Of(_pack.Assets, null), problem => problem.Contains(cause));
    }

    [Fact]
    public void References_that_double_at_each_level_are_each_read_once()
    {
        for (var level = 0; level < 40; level++)
        {
            var next = $$"""{"type":"reference","id":"a:f{{level + 1}}"}""";
            Define($"a/font/f{level}.json", [.. Enumerable.Repeat(next, 10)]);
        }

        _pack.Layout("<font f0>x");

        Assert.Contains(_pack.Warnings, warning => warning.Contains("nested more than 16 deep"));
    }

    private static uint[] Direct(string file) => Draw.Pixels("[shadow false]Wig", options: new() { DefaultFont = file });

    private void Define(string path, params string[] providers) =>
        _pack.Write(path, $$"""{"providers":[{{string.Join(',', providers)}}]}""");
}
