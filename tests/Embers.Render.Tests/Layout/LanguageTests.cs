using Embers.Text;

namespace Embers.Render.Tests;

public sealed class LanguageTests : IDisposable
{
    private readonly TestPack _pack = new();

    public void Dispose() => _pack.Dispose();

    [Theory]
    [InlineData("zh-Hant", "zh_tw")]
    [InlineData("zh-Hant-CN", "zh_tw")]
    [InlineData("zh-Hans-HK", "zh_cn")]
    [InlineData("zh_HK.UTF-8", "zh_tw")]
    [InlineData("zh-SG", "zh_cn")]
    [InlineData("sr-Latn-RS", "sr_cs")]
    [InlineData("sr_RS.UTF-8@latin", "sr_cs")]
    [InlineData("sr-RS", "sr_sp")]
    [InlineData("es-419", "es_mx")]
    [InlineData("es-AR", "es_mx")]
    [InlineData("es", "es_es")]
    [InlineData("pt-AO", "pt_pt")]
    [InlineData("pt", "pt_br")]
    [InlineData("nb-NO", "no_no")]
    [InlineData("iw_IL", "he_il")]
    [InlineData("de_AT@euro", "de_de")]
    [InlineData("en-AU", "en_gb")]
    [InlineData("en-US-u-ms-metric", "en_us")]
    [InlineData("C.UTF-8", "en_us")]
    [InlineData("fi-FI", "en_us")]
    public void A_systems_locale_finds_the_nearest_file(string locale, string file)
    {
        foreach (var name in "zh_cn zh_tw sr_cs sr_sp es_es es_mx pt_br pt_pt no_no he_il de_de en_gb en_ud en_us".Split(' '))
        {
            _pack.Write($"a/lang/{name}.json", $$"""{"k":"{{name}}"}""");
        }

        Assert.Equal(file, _pack.Layout("<lang:k>", locale).Text);
    }

    [Theory]
    [InlineData("en", "0:other 1:one 1.0:other 21:other")]
    [InlineData("fr", "0:one 1,5:one 2:other 1000000:many")]
    [InlineData("ru", "1:one 2:few 5:many 11:many 21:one 112:many 1,001:other 1\u00A0001:one 1.5:other -3:few")]
    [InlineData("pl", "1:one 21:many 22:few")]
    [InlineData("ar", "0:zero 1:one 2:two 3:few 11:many 100:other 103:few")]
    [InlineData("pt-BR", "0:one")]
    [InlineData("pt-PT", "0:other")]
    [InlineData("ja", "1:other")]
    [InlineData("ar", "٢:two ۳:few १:one １１:many \u061C-٢:two ١٬٠٠٣:few ١٫٥:other")]
    [InlineData("is", "1.021:one 1.000:other 1,000:one")]
    [InlineData("es", "1.000:other 1,000:one 1.000.000:many")]
    [InlineData("hi", "1.000:one 1,000:other 1,00,000:other")]
    public void A_number_has_the_plural_form_that_CLDR_gives(string locale, string forms) =>
        Assert.All(forms.Split(' ').Select(pair => pair.Split(':')), pair =>
        {
            var language = Locale.Parse(locale);
            Assert.Equal(pair[1], PluralRules.FormOf(WrittenNumber.Read(pair[0], NumberSigns.Of(language)).Value, language));
        });

    [Theory]
    [InlineData("<lang key=gems args=Ada,1>", "ru_ru", "Ada: 1 камень")]
    [InlineData("<lang key=gems args=Ada,23>", "ru_ru", "Ada: 23 камня")]
    [InlineData("<lang key=gems args=Ada,5>", "ru_ru", "Ada: 5 камней")]
    [InlineData("<lang key=gems args=Ada,21>", "ja_jp", "Ada has 21 gems")]
    [InlineData("<lang key=left args=1,3>", "en_us", "Wave 1: 3 foes")]
    [InlineData("<lang key=left args=3,1>", "en_us", "Wave 3: a foe")]
    [InlineData("<lang key=old args=2>", "de_de", "2 alt")]
    [InlineData("<lang key=none args=2 fallback='%s%% done'>", "en_us", "2% done")]
    public void A_translation_takes_the_form_for_its_count(string markup, string language, string text)
    {
        _pack.Write("a/lang/en_us.json", """
            {"gems.one":"%s has a gem","gems.other":"%s has %d gems",
             "left":{"count":2,"one":"Wave %s: a foe","other":"Wave %s: %s foes"}}
            """);
        _pack.Write(
            "a/lang/ru_ru.json",
            """{"gems_one":"%s: %s камень","gems_few":"%s: %s камня","gems_other":"%s: %s камней"}""");
        _pack.Write("a/lang/de_DE.lang", "# note\nold=%s alt");

        Assert.Equal(text, _pack.Layout(markup, language).Text);
        Assert.Empty(_pack.Warnings);
    }

    [Theory]
    [InlineData("§cHot §l%s§r cold", "<lang key=k args=§1x>", "§cHot §l\\§1x§r cold")]
    [InlineData("a §9b§r c", "<color gold><i><lang:k> d", "<color gold><i>a §9b§r c d")]
    [InlineData("§x§1§2§3§4§5§6a§#ABCDEFb§zc§", "<lang:k>d", "<color 123456>a<color ABCDEF>bc<color white>d")]
    public void Codes_in_a_translation_style_it_and_nothing_else(string format, string markup, string same)
    {
        _pack.Write("a/lang/en_us.json", $$"""{"k":"{{format}}"}""");

        Assert.Equal(_pack.Pixels(same), _pack.Pixels(markup));
    }

    [Fact]
    public void Checking_names_each_missing_key_form_icon_and_font()
    {
        _pack.Write("a/lang/en_us.json", """{"a":"A","b":"<wave>B</wave>","n.one":"x","n.other":"y","use":"/give <item>"}""");
        _pack.Write("a/lang/en_gb.json", """{"a":"Aye"}""");
        _pack.Write("a/lang/ru_ru.json", """{"a":"А","n.one":"x","n.other":"y"}""");
        _pack.Write("a/models/item/gem.json", """{"textures":{"layer0":"a:item/lost"}}""");
        _pack.Write("a/presets/p.json", """{"styles":{"font":"lost"}}""");
        var message = Message.FromMarkup("[bg texture=a:no]<lang:a><lang:c><font nope>x<entity id=a:pig/>");

        Assert.Collection(
            PackCheck.Of(_pack.Assets, null),
            problem => Assert.EndsWith("gem.json: no pack has its texture 'a:item/lost'.", problem),
            problem => Assert.EndsWith("ru_ru.json: it lacks these translation keys: b, use", problem),
            problem => Assert.EndsWith("ru_ru.json: it lacks these plural forms: n.many, n.few", problem),
            problem => Assert.StartsWith("The preset p: No pack has the font 'lost'", problem));
        Assert.Equal(
            ["a:no", "c", "nope", "a:pig"],
            PackCheck.ForMessages(_pack.Assets)(message).Select(problem => problem.Split('\'')[1]));
    }
}
