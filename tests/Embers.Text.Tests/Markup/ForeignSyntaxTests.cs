namespace Embers.Text.Tests;

public class ForeignSyntaxTests
{
    [Theory]
    [InlineData("§x§f§f§8§8§0§0a§lb§rc", "a#FF8800|b[Bold]#FF8800|c")]
    [InlineData("§#FF8800a", "a#FF8800")]
    [InlineData("&l&#ff8800a&nb", "a#FF8800|b[Underline]#FF8800")]
    [InlineData("&x&1&2&3&4&5&6a", "a#123456")]
    [InlineData("{#123456}a", "a#123456")]
    [InlineData("<#FF8800>a</#FF8800>b", "a(color col=FF8800)|b")]
    [InlineData("<color:#FF8800>a</color:#FF8800>b", "a(color col=FF8800)|b")]
    [InlineData("<gradient:#FF0000:#0000FF>a</gradient>", "a(grad colors=FF0000,0000FF)")]
    [InlineData("R&D &#128512; &amp; <#general> {#1} #FF0000", "R&D &#128512; &amp; <#general> {#1} #FF0000")]
    public void A_hex_colour_is_read_as_plugins_write_it(string markup, string spans) => AssertReads(markup, spans);

    [Theory]
    [InlineData("""{"text":"a","color":"gold","bold":true}""", "a[Bold](color col=FFAA00)")]
    [InlineData(""" {"italic":true,"text":"a","extra":["b",{"text":"c","italic":false}]} """, "ab[Italic]|c")]
    [InlineData("""["",{"text":"a","underlined":true},"b\n\u00e9",5]""", "a[Underline]|b\né5")]
    [InlineData("""[{"text":"a","color":"#123456"},"b"]""", "ab(color col=123456)")]
    [InlineData("""{text:'It\'s',color:red,bold:1b}""", "It's[Bold](color col=FF5555)")]
    [InlineData("""["",{"text":"§4a"},"[scale 2]&#FF0000\\"]""", "a#AA0000|[scale 2]&#FF0000\\")]
    [InlineData("""["Help!"]""", """["Help!"]""")]
    [InlineData("""{"name":"x"}""", """{"name":"x"}""")]
    public void A_text_component_is_read(string json, string spans) => AssertReads(json, spans);

    [Theory]
    [InlineData("a<color=red>b</color>c", "a|b(color col=FF5555)|c")]
    [InlineData("<color=\"#00FF00\">a", "a(color col=00FF00)")]
    [InlineData("if a<b=2 and c>d", "if a<b=2 and c>d")]
    public void A_main_value_may_follow_an_equals_sign(string markup, string spans) =>
        Assert.Equal(spans, SyntaxTests.Describe(Message.FromMarkup(markup)));

    [Theory]
    [InlineData(@"\[Leave\] \<b\> \{name\}", "[Leave] <b> {name}")]
    [InlineData(@"C:\> dir \]", @"C:\> dir \]")]
    public void A_closing_bracket_may_be_escaped_once_its_opener_is(string markup, string text) => AssertReads(markup, text);

    [Theory]
    [InlineData("HH:mm:ss", "hh:mm:ss")]
    [InlineData("H:MM:SS", "h:mm:ss")]
    [InlineData("mm:ss.SSS", "mm:ss.fff")]
    [InlineData(@"HH\:mm", @"hh\:mm")]
    public void A_timers_format_is_read_as_other_languages_write_it(string format, string ours)
    {
        var message = Message.FromMarkup($"<timer format={format}/>");

        Assert.Equal(new InlineTimer { Format = ours }, Assert.Single(message.Spans).Inline);
        Assert.Empty(message.Warnings);
    }

    [Fact]
    public void A_component_keeps_its_translation_its_events_and_its_arguments()
    {
        const string Json = """
            {"translate":"farm.hen","fallback":"%s is hungry","with":["a,b",{"text":"{who}","extra":["!"]},3],"font":"a:b",
             "clickEvent":{"action":"open_url","value":"x \"y\""},"hover_event":{"action":"show_text","value":{"text":"Feed"}}}
            """;

        var message = Message.FromNbt(Message.FromMarkup(Json, null, ("who", "Hen")).WithArguments(("who", "<b>")).ToNbt());

        var span = Assert.Single(message.Spans);
        Assert.Equal(new InlineTranslation("farm.hen", "a,b", "<b>!", "3") { Fallback = "%s is hungry" }, span.Inline);
        Assert.Equal(("a:b", "x \"y\"", "Feed"), (span.Style.Font, span.Style.Click.Value, span.Style.Hover.Value));
        Assert.Empty(message.Warnings);
    }

    [Theory]
    [InlineData("""{"text":"a" """, "looks like a text component")]
    [InlineData("""<dur:5>{"translate":"k"}""", "looks like a text component")]
    [InlineData("""{"text":"a","colour":"red"}""", "Did you mean 'color'?")]
    [InlineData("""{"text":"a","color":"rouge"}""", "'rouge'")]
    [InlineData("""{"text":"<wave>a</wave>"}""", "is not markup")]
    [InlineData("""{"score":{"name":"@s","objective":"kills"}}""", "'score'")]
    [InlineData("""{"text":"a","hoverEvent":{"action":"show_text","value":{"translate":"b"}}}""", "is not looked up")]
    [InlineData("Mind the <size=20>well</size>", "Write a value after a space")]
    [InlineData("Mind the <link=map>well</link>", "Write a value after a space")]
    [InlineData("Mind the [b]well[/b]", "Write <b> and </b>")]
    [InlineData("<timer format=d:hh:mm/>", "'d' is not a field")]
    [InlineData("<timer format='m min'/>", "'min' is not a field")]
    [InlineData("<timer format=%M:%Ss/>", "'%M' is not a field")]
    [InlineData("&6Gold", "'&6' shows as text")]
    [InlineData("§x§f§fa", "not a whole hex colour")]
    [InlineData("\\u00a76Gold", "Write the character itself: §")]
    [InlineData("<red>Stop", "Write <color red>")]
    [InlineData("a<newline>b", "Write <br>")]
    public void Syntax_that_is_not_read_is_warned_of(string markup, string warning) =>
        Assert.Contains(Message.FromMarkup(markup).Warnings, each => each.Message.Contains(warning));

    [Theory]
    [InlineData("""{"text":"a","extra":[""", "]}")]
    [InlineData("""{"translate":"a","with":[""", "]}")]
    [InlineData("[", "]")]
    public void A_deep_component_is_refused_by_name(string opener, string closer)
    {
        var json = string.Concat(Enumerable.Repeat(opener, 20_000)) + """{"text":"x"}"""
            + string.Concat(Enumerable.Repeat(closer, 20_000));

        var refusal = Assert.Throws<EmbersException>(() => TextComponent.ToMarkup(json, _ => { }));

        Assert.Contains("nested more than 64", refusal.Message);
        Assert.Contains("nested more than 64", Message.FromMarkup(json).Warnings[0].Message);
    }

    [Theory]
    [InlineData("""{"text":"a","color":"red"}""")]
    [InlineData("&#FF0000a <#FF0000>b {#FF0000}c")]
    public void What_a_player_writes_stays_text(string text)
    {
        Assert.Equal(text, SyntaxTests.Describe(Message.FromMarkup(text, null, new MarkupOptions { AllowedTags = ["b"] })));
        Assert.Equal(text, SyntaxTests.Describe(Message.FromMarkup("{x}", null, ("x", text))));
        AssertReads(MarkupText.Escape(text), text);
    }

    private static void AssertReads(string markup, string spans)
    {
        var message = Message.FromMarkup(markup);

        Assert.Equal(spans, SyntaxTests.Describe(message));
        Assert.Empty(message.Warnings);
    }
}
