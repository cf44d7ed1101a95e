using System.Text.Json;
using Embers.Text;

namespace Embers.Render.Tests;

public sealed class TranslationTests : IDisposable
{
    private readonly TestPack _pack = new();

    public void Dispose() => _pack.Dispose();

    [Theory]
    [InlineData("<shake>Run</shake>, {name}!")]
    [InlineData("<b><color red>Run<wait 300/><br>now <item id=a:key/><event id=door/>")]
    [InlineData("<typewriter speed=20><epic>Well met</epic> <size 2>{name}</size>")]
    [InlineData("<mine>Mine</mine> <color {tint}>tinted</color> <#00FF00>green")]
    public void Markup_in_a_translation_does_what_it_does_in_a_message(string line)
    {
        _pack.Write("a/presets/mine.json", """{"effects":[{"type":"wave"}],"styles":{"underline":true}}""");
        English(new { k = line });
        (string, string)[] args = [("name", "<wave>%s§k{tint}"), ("tint", "gold")];
        var direct = Message.FromMarkup($"<i><rainbow>{line}", null, new MarkupOptions { Assets = _pack.Assets }, args);

        var translated = Translate("<i><rainbow><lang:k>", "en_us", args);

        Assert.Equal(ByCharacter(direct), ByCharacter(translated));
        Assert.Empty(_pack.Warnings);
    }

    [Theory]
    [InlineData("/give <player> <item> [count]")]
    [InlineData("/paint <color> <size> <font> <item id> <entity type> <timer> <wait>")]
    [InlineData("<color> is not a colour, and <b> or <i> is no number")]
    [InlineData("<none> <3 a<b>, <name>x</name>")]
    [InlineData("{0} and {unknown} {{ } {#FF0000} {\"text\":\"a\"} &6 &#FF0000")]
    [InlineData("[scale] [bg] [wrap it] C:\\\\ ¯\\_(ツ)_/¯ 50%-discount 50%+fire 100%")]
    [InlineData(@"Unmatched \{ in \{\} or \< x")]
    [InlineData("\n line \n")]
    public void A_stray_bracket_in_a_translation_stays_text(string line)
    {
        English(new { k = line });

        Assert.Equal(line, Text("<lang:k>", "en_us", ("name", "Ada")));
    }

    [Fact]
    public void A_backslash_keeps_a_tag_or_a_placeholder_as_text()
    {
        English(new { k = @"Type \<b>\{name}\</b> or \§c" });

        Assert.Equal("Type <b>{name}</b> or §c", Text("<lang:k>", "en_us", ("name", "Ada")));
    }

    [Fact]
    public void What_makes_a_message_wait_is_left_out_of_a_translation_with_a_warning()
    {
        English(new { k = "[scale 2]Go? <choice id=yes>Yes</choice><prompt/>" });

        var message = Translate("<lang:k>", "en_us");

        Assert.Equal("Go? Yes", message.PlainText);
        Assert.False(message.Waits);
        Assert.Equal(2, _pack.Warnings.Count(warning => warning.Contains("makes a message wait")));
    }

    [Theory]
    [InlineData("<lang:found>")]
    [InlineData("<lang key=take args={item}>")]
    [InlineData("<lang key=none fallback='Du findest 2 Schwerter aus Eisen'>")]
    [InlineData("<lang key=none fallback='Du findest {item}'>")]
    [InlineData("""{"translate":"take","with":[{"translate":"blades","with":[2,{"translate":"metal.iron"}]}]}""")]
    public void An_argument_may_be_a_translation_with_arguments_of_its_own(string markup)
    {
        _pack.Write("a/lang/de_de.json", """
            {"found":"Du findest {item}","take":"Du findest %s","blades":"%s Schwerter aus %s","metal":{"iron":"Eisen"},
             "sword":{"one":"ein Schwert aus {metal}","other":"{count} Schwerter aus {metal}"}}
            """);
        var sword = new InlineTranslation("sword").With("count", "2").With("metal", new InlineTranslation("metal.iron"));

        Assert.Equal("Du findest 2 Schwerter aus Eisen", Text(markup, "de", sword.AsArgument("item"), ("count", "1")));
    }

    [Theory]
    [InlineData("\"Hi {nmae}\"", "It has {nmae}, and no argument fills that.")]
    [InlineData("""{"count":"gemz","one":"gem","other":"gems"}""", "Its count is the argument 'gemz', and there is none.")]
    public void An_argument_that_the_message_lacks_is_warned_of(string value, string warning)
    {
        _pack.Write("a/lang/en_us.json", $$"""{"k":{{value}}}""");

        Translate("<lang:k>", "en_us", ("name", "Ada"), ("gems", "1"));

        Assert.Equal($"In the translation of 'k': {warning}", Assert.Single(_pack.Warnings));
    }

    [Fact]
    public void An_argument_is_not_read_as_part_of_a_fallback() =>
        Assert.Equal("§k%s{b} x", Text("<lang key=k args=x fallback='{a} %s'>", "en_us", ("a", "§k%s{b}"), ("b", "no")));

    [Theory]
    [InlineData("""{"a":{"b":{"c":"Deep"}}}""", "a.b.c", "Deep")]
    [InlineData("""{"a":{"text":"Shut <b> ","extra":[{"index":0,"bold":true}]}}""", "a", "Shut <b> 7")]
    [InlineData("""{"a":{"text":"Shut"}}""", "a.text", "Shut")]
    [InlineData("""{"a":[{"text":"Shut "},/* note */"the ",{"translate":"b"}],"b":"gate"}""", "a", "Shut the gate")]
    [InlineData("""{"a":["One","","Two ","three"]}""", "a", "One\n\nTwo three")]
    [InlineData("""{"a":["One","Two"]}""", "a.1", "Two")]
    [InlineData("""{"a":[{"title":"One"}]}""", "a.0.title", "One")]
    [InlineData("""{"a":{"message":"Hi {{name}}","description":"A greeting"}}""", "a", "Hi Ada")]
    public void A_value_is_read_as_translators_tools_save_it(string json, string key, string text)
    {
        _pack.Write("a/lang/en_us.json", json);

        Assert.Equal(text, Text($"<lang key={key} args=7>", "en_us", ("name", "Ada")));
    }

    [Theory]
    [InlineData("en_us", "%02d:%02d", "5,7.0", "05:07")]
    [InlineData("en_us", "%.1f %.2f %.0f", "2.25,3,-0.2", "2.3 3.00 0")]
    [InlineData("de_de", "%.1f %,d %,.2f", "1.234,1234567,1234.5", "1,2 1.234.567 1.234,50")]
    [InlineData("en_us", "%+d %3d %d %d %f", "4,4,2.5,007,0.25", "+4 \u2007\u20074 2.5 007 0.25")]
    [InlineData("ar_sa", "%02d %.1f", "٥,٣", "٠٥ ٣٫٠")]
    [InlineData("en_us", "%02d %.1f", "Ada,n/a", "Ada n/a")]
    public void A_number_is_formatted_as_its_placeholder_says(string language, string line, string args, string text)
    {
        _pack.Write($"a/lang/{language}.json", JsonSerializer.Serialize(new { k = line }));

        Assert.Equal(text, Text($"<lang key=k args={args}>", language));
    }

    [Fact]
    public void An_empty_translation_falls_back_unless_the_English_is_empty_too()
    {
        _pack.Write("a/lang/en_us.json", """{"a":"A","b":"B","c":"","n":{"one":"1 gem","other":"gems"}}""");
        _pack.Write("a/lang/de_de.json", """{"a":"","b":null,"c":"","n":{"one":"","other":""}}""");

        Assert.Equal("A|B||1 gem", Text("<lang:a>|<lang:b>|<lang key=c fallback=C>|<lang key=n args=1>", "de_de"));
    }

    [Theory]
    [InlineData("""{"one":"%s found %s gem","other":"%s found %s gems"}""", "args={name},{n}", "1337 found 1 gem")]
    [InlineData("""{"one":"%s found a gem","other":"%s found gems"}""", "args={name},{n}", "1337 found a gem")]
    [InlineData("""{"one":"%s gem for %s","other":"%s gems for %s"}""", "args={n},{name}", "1 gem for 1337")]
    [InlineData("""{"one":"{name} has a gem","other":"{name} has {n} gems"}""", "", "1337 has a gem")]
    [InlineData("""{"one":"{name} has a gem","other":"{name} has {count} gems"}""", "", "1337 has 0 gems")]
    [InlineData("""{"count":"n","one":"a gem for {name}","other":"gems for {name}"}""", "", "a gem for 1337")]
    [InlineData("""{"count":2.0,"one":"gem %s","other":"gems %s"}""", "args=4,1,5", "gem 4")]
    [InlineData("""{"zero":"none","one":"one","other":"%s gems"}""", "args=0", "none")]
    [InlineData("""{"one":"%.1f mile","other":"%.1f miles"}""", "args=1", "1.0 miles")]
    [InlineData("""{"one":"%d mile","other":"%d miles"}""", "args=1.0", "1 mile")]
    public void The_count_picks_the_form_and_a_player_called_1337_does_not(string forms, string args, string text)
    {
        _pack.Write("a/lang/en_us.json", $$"""{"k":{{forms}}}""");
        (string, string)[] given = [("name", "1337"), ("n", "1")];

        Assert.Equal(text, Text($"<lang key=k {args}>", "en_us", forms.Contains("{count}") ? [.. given, ("count", "0")] : given));
    }

    [Theory]
    [InlineData("<lang:self>", "It refers to itself: self > other > self.")]
    [InlineData("{item}", "It refers to itself: item > item.")]
    [InlineData("<lang:d0>", "nested more than 8 deep")]
    [InlineData("<lang:w0>", "expand to more than 524288 characters")]
    [InlineData("<lang key=twice args=a>", "It refers to itself")]
    public void A_translation_without_end_is_refused_by_name(string markup, string warning)
    {
        Dictionary<string, string> lines = new()
        {
            ["self"] = "a<lang:other>",
            ["other"] = "b<lang:self>",
            ["item"] = "big {item}",
            ["twice"] = "%s<lang key=twice args=%1$s%1$s>",
            ["w7"] = "",
        };
        for (var level = 0; level < 20; level++)
        {
            lines[$"d{level}"] = $"<lang:d{level + 1}>";
            lines.TryAdd($"w{level}", string.Concat(Enumerable.Repeat($"<lang:w{level + 1}>", 100)));
        }

        English(lines);

        Assert.InRange(Text(markup, "en_us", ("item:lang", "item")).Length, 1, 5);
        Assert.Contains(warning, Assert.Single(_pack.Warnings));
    }

    [Fact]
    public void The_pseudo_locale_lengthens_and_accents_the_English_and_leaves_arguments_alone()
    {
        English(new { k = "<b>Well met</b>, {name}" });

        Assert.Equal("[Ŵééłł mééţ, Ada] plain", Text("<lang:k> plain", "en-XA", ("name", "Ada")));
    }

    [Theory]
    [InlineData("HP منخفضة", true)]
    [InlineData("<b>HP</b>: {0}", false)]
    public void An_Arabic_translation_runs_from_the_right_even_if_it_starts_with_a_Latin_word(string line, bool isRightToLeft)
    {
        _pack.Write("a/lang/ar_sa.json", JsonSerializer.Serialize(new { k = line }));

        Assert.Equal(isRightToLeft, _pack.Layout("<lang:k>", "ar").IsRightToLeft);
    }

    [Fact]
    public void A_choice_whose_translation_is_empty_is_still_a_row()
    {
        English(new { blank = "", go = "Go" });

        Assert.Equal(2, _pack.Layout("<choice id=a><lang:blank></choice><br><choice id=b><lang:go></choice>").Choices.Length);
    }

    [Theory]
    [InlineData("Hi {name}", "Hallo", "k: it has lost {name}")]
    [InlineData("%s of %s", "%s", "k: it has lost %2$s")]
    [InlineData("Hi", "Hallo %s", "k: it has an extra %1$s")]
    [InlineData("Hi {name}", "Hallo {Name}", "k: it has {Name} where the English has {name}")]
    [InlineData("Go", "", "k: the line is empty, so another stands in")]
    [InlineData("Go", " ", "k: the line is empty, so nothing shows")]
    [InlineData("Go", "<shaek>Los</shaek>", "Did you mean 'shake'?")]
    [InlineData("Go", "<b>Los</i>", "'</i>' closes no tag")]
    [InlineData("Go", "<shake a=2 Los</shake>", "never ends")]
    [InlineData("Go", "<color rot>Los</color>", "'rot'")]
    [InlineData("Go", "<item id=a:lost/>", "a:lost")]
    [InlineData("Go", "<lang:k>", "It refers to itself")]
    [InlineData("Go", "<lang:nowhere>", "'nowhere'")]
    [InlineData("Go", "{n, plural, one {a} other {b}}", "ICU's plural")]
    public void Checking_names_a_broken_line_by_file_and_key(string english, string german, string fault)
    {
        English(new { k = english });
        _pack.Write("a/lang/de_de.json", JsonSerializer.Serialize(new { k = german }));

        var problems = PackCheck.Of(_pack.Assets, null);

        Assert.Contains(problems, problem => problem.Contains("de_de.json: k: ") && problem.Contains(fault));
        Assert.DoesNotContain(problems, problem => problem.Contains("en_us.json"));
    }

    [Fact]
    public void Checking_knows_which_forms_a_language_has_and_which_may_spell_their_number_out()
    {
        _pack.Write("a/lang/en_us.json", """
            {"k":{"zero":"{who}: none","one":"{who}: a gem","other":"{who}: {count} gems"},"tint":"<color {c}>x","use":"/a <name>"}
            """);
        _pack.Write("a/lang/ja_jp.json", """{"k":{"one":"{who}{count}","other":"{who}{count}"},"tint":"<color {c}>x","use":"x"}""");
        _pack.Write("a/lang/ru_ru.json", """
            {"k":{"one":"{who}: x","few":"{who}{count}","many":"{who}{count}","other":"{who}{count}"},"tint":"x","use":"x"}
            """);
        _pack.Write("a/lang/de_de.json", """{"k":{"one":"{who}: x","other":"{who}{count}"},"tint":"<color {c}>x","use":"x"}""");

        Assert.Collection(
            PackCheck.Of(_pack.Assets, null),
            problem => Assert.EndsWith("ja_jp.json: k.one: this language never uses the form 'one'. It has other.", problem),
            problem => Assert.EndsWith("ru_ru.json: k.one: it has lost {count}, which the English has.", problem),
            problem => Assert.EndsWith("ru_ru.json: tint: it has lost {c}, which the English has.", problem));
    }

    private static IEnumerable<(object, SpanStyle)> ByCharacter(Message message) => message.Spans.SelectMany(span =>
        span.Inline is { } inline ? [(inline, span.Style)] : span.Text.Select(character => ((object)character, span.Style)));

    private void English(object lines) => _pack.Write("a/lang/en_us.json", JsonSerializer.Serialize(lines));

    private Message Translate(string markup, string language, params (string, string)[] args)
    {
        Directory.CreateDirectory(_pack.Root);
        var assets = new AssetLibrary(_pack.Assets, null, _pack.Warnings.Add).Current;
        return assets.Translator.Translate(Message.FromMarkup(markup, null, args), language).Message;
    }

    private string Text(string markup, string language, params (string, string)[] args) => Translate(markup, language, args).PlainText;
}
