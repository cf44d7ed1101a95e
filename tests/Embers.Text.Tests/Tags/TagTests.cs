using Embers.Testing;

namespace Embers.Text.Tests;

/// <summary>What holds for every built-in tag, by the example in its declaration.</summary>
public class TagTests
{
    public static TheoryData<string> Names => [.. TagNames.All.Select(tag => tag.Name)];

    public static TheoryData<string> NewNames =>
        ["prompt", "choice", "timer", "bar", "size", "stack", "width", "role", "speaker", "attach", "vote", "input"];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_tags_example_does_something_and_survives_NBT(string name)
    {
        var message = Message.FromMarkup(TagNames.Find(name).Example);
        var decoded = Message.FromNbt(message.ToNbt());

        Assert.Empty(decoded.Warnings);
        Assert.DoesNotContain(message.PlainText, character => character is '<' or '[');
        Assert.NotEqual("", TagReference.Keys(message));
        Assert.Equal(message.Spans.AsEnumerable(), decoded.Spans);
        Assert.Equal((message.Settings, message.Duration), (decoded.Settings, decoded.Duration));
    }

    [Fact]
    public void The_reference_is_that_of_the_declarations() => Approved.Check("docs/tags.md", TagReference.Page());

    [Theory]
    [MemberData(nameof(NewNames))]
    public void A_new_tag_gives_way_to_a_users_effect(string name)
    {
        var effects = new EffectRegistry();
        effects.Register(new(name, "", [], IGlyphEffect (_) => null));

        var message = Message.FromMarkup($"<{name}>a</{name}>b", null, new MarkupOptions { Effects = effects });

        Assert.Equal([[name], []], message.Spans.Select(span => span.Style.Effects.ToArray()));
        Assert.Equal((false, MessageSettings.Default), (message.Waits, message.Settings));
    }

    [Theory]
    [MemberData(nameof(NewNames))]
    public void A_new_tag_gives_way_to_a_packs_preset(string name)
    {
        using var pack = new Scratch();
        pack.Write($"assets/a/presets/{name}.json", """{"format_version":1,"styles":{"bold":true}}""");

        var message = Message.FromMarkup($"<{name}>a", null, new MarkupOptions { Assets = new([pack.Path]) });

        Assert.Equal(new MessageSpan("a", new() { Bold = true }), Assert.Single(message.Spans));
    }

    [Theory]
    [InlineData("<bar> is a player's name")]
    [InlineData("<size> and <choice> and <stack>")]
    [InlineData("[stack] [width] [stack of books] [width unknown]")]
    public void A_new_tags_name_in_prose_stays_text(string text) => Assert.Equal(text, Message.FromMarkup(text).PlainText);

    [Fact]
    public void Built_values_are_brought_within_the_limits_with_a_warning_each()
    {
        var message = new MessageBuilder()
            .Open(style => style with { Size = float.NaN })
            .Append(new InlineBar(float.NaN) { Width = -1, Notches = 1000 })
            .Close()
            .Append(new InlineTimer { Format = "later" })
            .Build(null, new() { Width = 1e9f, Stack = new("a") { Gap = -1, Max = 0 } });

        Assert.Equal(new(new InlineBar { Width = 1, Notches = 100 }), message.Spans[0]);
        Assert.Equal(new InlineTimer(), message.Spans[1].Inline);
        Assert.Equal(new() { Width = 10_000, Stack = new("a") { Gap = 0, Max = 1 } }, message.Settings);
        Assert.Equal(8, message.Warnings.Length);
    }
}
