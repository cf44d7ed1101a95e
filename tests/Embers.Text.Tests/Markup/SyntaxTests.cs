namespace Embers.Text.Tests;

public class SyntaxTests
{
    [Theory]
    [InlineData("<wave amplitude=2.50 f=1>x", "x(wave a=2.5)")]
    [InlineData("<wave a = 2>x", "x(wave a=2)")]
    [InlineData("<wave>a<wave a=1>b</wave>c</wave>d", "abc(wave)|d")]
    [InlineData(
        "<c red>a<c blue>b<c red>c</c>d",
        "a(color col=FF5555)|b(color col=FF5555,color col=5555FF)|c(color col=5555FF,color col=FF5555)|d(color col=FF5555,color "
        + "col=5555FF)")]
    [InlineData("<color #F80>x", "x(color col=FF8800)")]
    [InlineData("<color 11223344>x", "x(color col=11223344)")]
    [InlineData("<grad hsv uni=false>x", "x(grad hue=true)")]
    [InlineData("<neon r=99>x", "x(neon r=8)")]
    [InlineData("<type sound='a \\'b\\' >'>x", "x(typewriter sound=\"a 'b' >\")")]
    [InlineData("<Sparkle N=3 big>x</sparkle>y", "x(sparkle n=3 big)|y")]
    [InlineData("<fade a=0.2>a<fade in=5>b</fade>c</fade>d", "abc(fade a=0.2)|d")]
    [InlineData("<b>a<i>b</b>c</i>d", "a[Bold]|b[Bold, Italic]|c[Italic]|d")]
    [InlineData("§l§6a§lb§rc", "a#FFAA00|b[Bold]#FFAA00|c")]
    [InlineData("<b><c red>a§6b§rc", "a[Bold](color col=FF5555)|b[Bold]#FFAA00|c[Bold](color col=FF5555)")]
    [InlineData("<epic>a</epic>b", "a[Bold, Italic]#AA00FF(pulse base=1 f=2,wave)|b")]
    [InlineData("a<c and d>e", "a<c and d>e")]
    [InlineData("[scale the wall] [anchor] [rock on]", "[scale the wall] [anchor] [rock on]")]
    [InlineData("</nothing> <wave/>x", "</nothing> x")]
    [InlineData("  kept  ", "  kept  ")]
    [InlineData("<br>a<br>\n", "\na\n")]
    [InlineData("\r\n<b>\t</b> a\rb <i>\n", "a\nb")]
    public void Markup_gives_these_spans(string markup, string spans) =>
        Assert.Equal(spans, Describe(Message.FromMarkup(markup)));

    [Fact]
    public void Whole_message_tags_set_the_message()
    {
        var message = Message.FromMarkup(
            "[anchor bottom-right]<align value=center><scale 2.5>[wrap 90]<offset x=-3 y=4>[fade in=5]<fade out=7>[shadow false]"
            + "<bggradient from=80102030 to=405060><bg bordercolor=gold>[rock a=2][breathe f=3]<vibrate><dur:40>x");

        Assert.Empty(message.Warnings);
        Assert.Equal(Duration.FromTicks(40), message.Duration);
        var gold = Rgba.FromRgb(0xFFAA00);
        Assert.Equal(
            new MessageSettings
            {
                Anchor = Anchor.BottomRight,
                Align = Align.Center,
                Scale = 2.5f,
                Wrap = 90,
                OffsetX = -3,
                OffsetY = 4,
                Fade = new(5, 7),
                Shadow = false,
                Background = new()
                {
                    From = new(0x10, 0x20, 0x30, 0x80),
                    To = Rgba.FromRgb(0x405060),
                    BorderStart = gold,
                    BorderEnd = gold,
                },
                Rock = new(2, 1),
                Breathe = new(1, 3),
                Vibrate = new(1, 1),
            },
            message.Settings);
        Assert.Equal(Duration.FromTicks(9), Message.FromMarkup("<dur:40>x", 9).Duration);
    }

    [Fact]
    public void Inline_tags_keep_every_parameter()
    {
        var message = Message.FromMarkup(
            "<item value=a:b size=3 offsetx=1 y=2 nbt={N:\"}\",T:{x:1}}/><entity id=a:pig scale=2 yaw=10 pitch=20 rotate=3 "
            + "anim=walk light=4>"
            + "<lang:a.b><lang key=k args='x,y\\,z,{who}'><wait ms=250/><event id=boom/><click action=run value='/tp {who}'>"
            + "<hover Hi>t",
            null,
            ("who", "A,B'>"));

        Assert.Empty(message.Warnings);
        Assert.Equal<Inline>(
            [
                new InlineItem("a:b") { Count = 3, OffsetX = 1, OffsetY = 2, Nbt = "{N:\"}\",T:{x:1}}" },
                new InlineEntity("a:pig") { Scale = 2, Yaw = 10, Pitch = 20, Spin = 3, Animation = "walk", Lighting = 4 },
                new InlineTranslation("a.b"),
                new InlineTranslation("k", "x", "y,z", "A,B'>"),
                new InlineWait(250),
                new InlineEvent("boom"),
                null,
            ],
            message.Spans.Select(span => span.Inline));
        Assert.Equal(
            (new("run", "/tp A,B'>"), new("show_text", "Hi")),
            (message.Spans[^1].Style.Click, message.Spans[^1].Style.Hover));
    }

    [Theory]
    [InlineData("ab <wavee>x</wavee>", "<wavee>", "Did you mean 'wave'?")]
    [InlineData("<rainbwo>x", "<rainbwo>", "shows as text. Did you mean 'rainbow'?")]
    [InlineData("<neon radios=2>x", "radios=2", "Did you mean 'radius'?")]
    [InlineData("<wave a=1,5>x", "a=1,5", "a number with a point; 1 is used")]
    [InlineData("<color glod>x", "glod", "Did you mean 'gold'?")]
    [InlineData("<anchor value=MIDLE>x", "value=MIDLE", "Did you mean 'MIDDLE'?")]
    [InlineData("<item count=2/>", "<item count=2/>", "has no id")]
    [InlineData("<dur:0>x", "<dur:0>", "not a whole number of ticks")]
    public void A_warning_has_its_place_and_a_suggestion(string markup, string place, string says)
    {
        var warning = Assert.Single(Message.FromMarkup(markup).Warnings);

        Assert.Equal(place, markup.Substring(warning.Offset, warning.Length));
        Assert.Contains(says, warning.Message);
    }

    [Fact]
    public void Ampersand_codes_work_only_when_asked_for() =>
        Assert.Equal("a#FFAA00|&b", Describe(Message.FromMarkup("&6a&r\\&b", null, new MarkupOptions { AmpersandCodes = true })));

    [Fact]
    public void With_chosen_tags_the_others_stay_text()
    {
        var options = new MarkupOptions { AllowedTags = ["B", "rainb"] };
        var message = Message.FromMarkup("<bold>a</b><rainbow>b</rainbow>[scale 9]<epic>§4<x>y</x><br></wave>§lc", null, options);

        Assert.Equal("a[Bold]|b(rainbow)|[scale 9]<epic>§4<x>y</x><br></wave>|c[Bold]", Describe(message));
        Assert.Equal(MessageSettings.Default, message.Settings);
    }

    [Fact]
    public void Stripping_leaves_the_words() =>
        Assert.Equal("a b <3\nc", MarkupText.Strip("[scale 2]<wave>a §4b<item id=x/></wave> <3<br>c"));

    [Theory]
    [InlineData("<typewriter speed=50>abcde", 5, false)]
    [InlineData("<typewriter speed=50>abcde", 4, true)]
    [InlineData("<typewriter>a<wait ms=1000/><event id=x/>", 20, true)]
    [InlineData("<typewriter speed=0>abcde", 1, false)]
    public void A_check_warns_of_a_reveal_that_outlasts_its_message(string markup, int ticks, bool warns) =>
        Assert.Equal(
            warns,
            MessageCheck.Of(Message.FromMarkup(markup, ticks)).Any(warning => warning.Message.Contains("The reveal needs")));

    internal static string Describe(Message message) => string.Join('|', message.Spans.Select(span => span.Text
        + (span.Style.Flags == 0 ? "" : $"[{span.Style.Flags}]")
        + (span.Style.Color is { } color ? $"#{color}" : "")
        + (span.Style.Effects.IsEmpty ? "" : $"({string.Join(',', span.Style.Effects)})")));
}
