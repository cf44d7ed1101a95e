namespace Embers.Text.Tests;

public class TranslatedArgumentTests
{
    private static readonly InlineTranslation Sword = new InlineTranslation("item.sword", "x")
        .With("metal", new InlineTranslation("metal.iron") { Fallback = "iron" })
        .With("smith", "\"},{\"translate\":\"ending\"} <b>§k");

    [Fact]
    public void A_translation_fills_a_name_in_the_text_and_in_another_translation_and_survives_NBT()
    {
        var message = Message.FromMarkup("<b>{item}</b><lang key=find args='a,{item}'>", null, Sword.AsArgument("item"));

        var spans = Message.FromNbt(message.ToNbt()).Spans;

        Assert.Equal(new MessageSpan(Sword, new SpanStyle { Bold = true }), spans[0]);
        Assert.Equal(new InlineTranslation("find", "a", "item.sword").With("2", Sword), spans[1].Inline);
        Assert.Empty(message.Warnings);
    }

    [Theory]
    [InlineData("item.sword")]
    [InlineData("<lang:ending>")]
    [InlineData("""{"translate":"ending"}""")]
    [InlineData("item:lang")]
    public void No_value_makes_an_argument_a_translation(string typed)
    {
        var message = Message.FromMarkup("{name}<lang key=a args={name} with={name}>", null, ("name", typed));

        Assert.Equal([new MessageSpan(typed), new(new InlineTranslation("a", typed, typed))], message.Spans.AsEnumerable());
    }

    [Fact]
    public void An_argument_may_change_between_text_and_a_translation()
    {
        var named = Message.FromMarkup("Target: {foe}", null, ("foe", "Ada"));

        var translated = Message.FromNbt(named.WithArguments(("foe:lang", "mob.imp")).ToNbt());

        Assert.Equal(new InlineTranslation("mob.imp"), translated.Spans[1].Inline);
        Assert.Equal([("foe:lang", "mob.imp")], ArgumentDiff.Between(named, translated).AsEnumerable());
        Assert.Equal(named, translated.WithArguments(("foe", "Ada")));
    }

    [Fact]
    public void Translations_nest_to_the_stated_depth_and_no_further()
    {
        var deepest = Enumerable.Range(1, InlineTranslation.MaxDepth - 1)
            .Aggregate(new InlineTranslation("a"), (inner, _) => new InlineTranslation("a").With("1", inner));
        var json = deepest.AsArgument("x").Value;
        var component = string.Concat(Enumerable.Repeat("""{"translate":"a","with":[""", 7)) + """{"translate":"a"}"""
            + string.Concat(Enumerable.Repeat("]}", 7));

        Assert.Equal(deepest, Message.FromMarkup("{x}", null, ("x:lang", json)).Spans[0].Inline);
        Assert.Equal(8, ((InlineTranslation)Message.FromMarkup(component).Spans[0].Inline).Depth);
        Assert.Throws<EmbersException>(() => new InlineTranslation("a").With("1", deepest));
        Assert.All(
            [
                Message.FromMarkup("{x}", null, ("x:lang", $$"""{"translate":"a","with":[{{json}}]}""")),
                Message.FromMarkup($$"""{"translate":"a","with":[{{component}}]}"""),
                Message.FromMarkup("<lang key=a args={x}>", null, ("x:lang", json)),
            ],
            message => Assert.Contains("nested more than 8 deep", message.Warnings[0].Message));
    }

    [Theory]
    [InlineData("<choice id=stay></choice><choice id=go>Go", "'stay' has no text")]
    [InlineData("<choice id=stay>{blank}<br><choice id=go>Go", "'stay' has no text")]
    [InlineData("<choice id=a disabled={poor}>A</choice><choice id=b disabled={poor}>B", "Every choice is disabled")]
    [InlineData("<choice id=a default>A</choice><choice id=b default>B", "More than one choice is the default")]
    [InlineData("<lang key=a with='<choice id=b>B'>", "makes a message wait")]
    public void A_question_that_cannot_be_answered_is_warned_of_by_the_parse_itself(string markup, string warning)
    {
        var message = Message.FromMarkup(markup, null, ("poor", "true"), ("blank", " "));

        Assert.Contains(warning, Assert.Single(message.Warnings).Message);
    }
}
