namespace Embers.Text.Tests;

public class BuilderTests
{
    [Fact]
    public void The_builder_makes_what_markup_makes()
    {
        var parsed = Message.FromMarkup(
            "[scale 2]a<epic><wave a=2.5>b</wave><item id=x:y count=2/></epic><font cardo><hover Hi>\\<b>",
            40);
        var built = new MessageBuilder()
            .Append("a")
            .Open("epic").Open("wave", ("amplitude", 2.5)).Append("b").Close().Append(new InlineItem("x:y") { Count = 2 }).Close()
            .Open(style => style with { Font = "cardo", Hover = new("show_text", "Hi") }).Append("<b>")
            .Build(40, new() { Scale = 2 });

        Assert.Equal(parsed.Spans.AsEnumerable(), built.Spans);
        Assert.Equal((parsed.Settings, parsed.Duration), (built.Settings, built.Duration));
    }

    [Fact]
    public void A_spans_own_fade_and_background_travel()
    {
        var style = new SpanStyle
        {
            Fade = new(3, 4),
            Background = Background.Solid(new(1, 2, 3, 4)) with { Texture = "a:b", Padding = 2 },
        };

        Assert.Equal(style, Message.FromNbt(new MessageBuilder().Open(_ => style).Append("x").Build().ToNbt()).Spans[0].Style);
    }

    [Fact]
    public void What_is_wrong_is_clamped_and_warned_of()
    {
        var built = new MessageBuilder().Open("wave", ("zz", 1)).Append("x").Build(settings: new() { Scale = float.NaN });

        Assert.Equal(1, built.Settings.Scale);
        Assert.Equal(2, built.Warnings.Length);
        Assert.Throws<InvalidOperationException>(() => new MessageBuilder().Close());
    }
}
