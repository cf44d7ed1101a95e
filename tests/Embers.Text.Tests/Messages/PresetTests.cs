using Embers.Testing;

namespace Embers.Text.Tests;

public sealed class PresetTests : IDisposable
{
    private readonly Scratch _pack = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _pack.Dispose();

    [Fact]
    public void Each_built_in_preset_expands_with_no_warning()
    {
        Assert.Equal(8, Preset.InOrder.Length);
        Assert.All(Preset.InOrder, preset =>
        {
            var message = Message.FromMarkup($"<{preset.Name}>x");
            Assert.Empty(message.Warnings);
            Assert.Equal(preset.Effects.Length, message.Spans[0].Style.Effects.Length);
        });
    }

    [Theory]
    [InlineData(
        """{"format_version":1,"effects":[{"type":"WAVE","params":{"a":2.0}}],"styles":{"bold":true,"color":"FFD700"}}""",
        "x[Bold]#FFD700(wave a=2)")]
    [InlineData(
        """{"effects":[{"type":"grad","params":{"colors":["red","00F"],"hue":true}},{"type":"shake"},],} // note""",
        "x(grad colors=FF5555,0000FF hue=true,shake)")]
    [InlineData(
        """{"styles":{"italic":true,"underline":true,"strikethrough":true,"obfuscated":false}}""",
        "x[Italic, Underline, Strikethrough]")]
    [InlineData("{}", "x")]
    public void A_file_is_a_tag(string json, string spans)
    {
        _pack.Write("assets/a/presets/Mine.json", json);

        Assert.Equal(spans, Parse(new AssetPacks([_pack.Path], _warnings.Add), "<mine>x"));
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("bad", "{\n\"styles\": ", "line 2 is not valid JSON")]
    [InlineData("bad", "[]", "must be an object")]
    [InlineData("bad", """{"format_version":2}""", "format_version is '2'")]
    [InlineData("bad", """{"effects":[{}]}""", "no 'type'")]
    [InlineData("bad", """{"effects":[{"type":null}]}""", "no 'type'")]
    [InlineData("wave", "{}", "is a built-in tag")]
    [InlineData("two words", "{}", "cannot be a tag")]
    public void A_broken_file_is_named_and_skipped(string name, string json, string cause)
    {
        _pack.Write($"assets/a/presets/{name}.json", json);
        _pack.Write("assets/a/presets/good.json", """{"styles":{"bold":true}}""");

        Assert.Equal("x[Bold]", Parse(new AssetPacks([_pack.Path], _warnings.Add), "<good>x"));
        Assert.Matches($"{name}.json: .*{cause}.*It is skipped", Assert.Single(_warnings));
    }

    [Fact]
    public void A_later_pack_wins_and_an_edit_changes_only_later_messages()
    {
        _pack.Write("one/assets/a/presets/epic.json", """{"styles":{"color":"111111"}}""");
        _pack.Write("two/assets/b/presets/epic.json", """{"styles":{"color":"222222"}}""");
        var packs = new AssetPacks([_pack["one"], _pack["two"]]);
        var earlier = Message.FromMarkup("<epic>x", null, new MarkupOptions { Assets = packs });

        _pack.Write("two/assets/b/presets/epic.json", """{"styles":{"color":"333333"} }""");

        Assert.True(packs.Reload());
        Assert.Equal(("x#222222", "x#333333"), (SyntaxTests.Describe(earlier), Parse(packs, "<epic>x")));
    }

    private static string Parse(AssetPacks packs, string markup) =>
        SyntaxTests.Describe(Message.FromMarkup(markup, null, new MarkupOptions { Assets = packs }));
}
