using System.Text;
using Embers.Testing;
using Embers.Text;

namespace Embers.Render.Tests;

public sealed class ThemeTests : IDisposable
{
    private readonly TestPack _pack = new();

    public ThemeTests() => _pack.Image("a/textures/face.png", "g");

    public static TheoryData<string> Roles => [.. new Theme(PackIndex.Empty, _ => { }).Roles.Keys];

    public void Dispose() => _pack.Dispose();

    [Theory]
    [MemberData(nameof(Roles))]
    public void Each_built_in_role_has_its_own_ground_and_a_second_theme_changes_it(string role)
    {
        var markup = $"[role {role}]Hello";
        var layout = _pack.Layout(markup);
        var parchment = new RenderOptions { Assets = new([Repo.File("packs/parchment")]), OnWarning = _pack.Warnings.Add };

        Assert.True(layout.Panel?.Background.From.ToVector().W > 0.9 || layout.Message.Spans[0].Style.Effects.Any());
        Assert.NotEqual(Draw.Pixels(markup, 1), Draw.Pixels(markup, 1, parchment));
        Assert.Empty(_pack.Warnings);
    }

    [Fact]
    public void A_theme_changes_only_what_it_names_and_what_a_message_sets_wins()
    {
        Write("""{ "roles": { "dialogue": { "style": "[bg color=FFFF0000]", "color": "00FF00" } } }""");

        Assert.Equal([TestPack.Red, TestPack.Green], _pack.Colors("[role dialogue][scale 3]II"));
        Assert.Equal([TestPack.Red, TestPack.Blue], _pack.Colors("[role dialogue][scale 3]<color 0000FF>II"));
        Assert.Equal([TestPack.Green], _pack.Colors("[role dialogue][scale 3][bg color=FF000000]II"));
        Assert.True(_pack.Layout("[role dialogue]I").Origin.Y > 400);
        Assert.True(_pack.Layout("[role dialogue][anchor TOP_CENTER]I").Origin.Y < 40);
    }

    [Fact]
    public void A_theme_adds_a_role_and_is_read_as_an_editor_on_Windows_saves_it()
    {
        const string Json =
            "{\r\n // ours\r\n \"roles\": { \"sign\": { \"extends\": \"notice\", \"style\": \"[width 50]\", }, } }";
        File.WriteAllText(Path.Combine(_pack.Root, "theme.json"), Json, Encoding.Unicode);

        var sign = _pack.Layout("[role sign]I");

        Assert.Equal((50, Anchor.Middle), (sign.Width, sign.Message.Settings.Anchor));
        Assert.Empty(_pack.Warnings);
    }

    [Fact]
    public void A_speaker_of_the_theme_has_a_translated_name_and_a_portrait_beside_the_text()
    {
        Write("""{ "speakers": { "smith": { "name": "Smith", "lang": "npc.smith", "portrait": "a:face" } } }""");
        _pack.Write("a/lang/de_de.json", """{ "npc.smith": "Schmied", "npc.guard": "Wache" }""");
        var guard =
            Message.FromMarkup("[speaker name='Herr {who}']Halt", null, new InlineTranslation("npc.guard").AsArgument("who"));
        var german = MessageLayout.Create(guard, new(640, 480) { Language = "de_de" }, new(_pack.Assets, null, _ => { }));
        var speaker = _pack.Layout("[speaker smith]Hello", "de_de").Speaker;

        Assert.Equal(("Schmied", "Herr Wache"), (speaker.Name.Text, german.Speaker.Name.Text));
        Assert.Equal("Smith", _pack.Layout("[speaker smith]Hello").Speaker.Name.Text);
        Assert.Equal("???", _pack.Layout("[speaker id=smith name=???]Hello").Speaker.Name.Text);
        Assert.True(speaker.PortraitBox.Right < 0);
        Assert.Equal([TestPack.Green], _pack.Colors("[speaker smith]Hello"));
    }

    [Theory]
    [InlineData("""{ "role": {} }""", "Did you mean 'roles'")]
    [InlineData("""{ "roles": { "toast": { "colour": "red" } } }""", "Did you mean 'color'")]
    [InlineData("""{ "roles": { "toast": { "radius": 1e9 } } }""", "radius")]
    [InlineData("""{ "roles": { "toast": { "style": "[ancor MIDDLE]" } } }""", "not a built-in tag")]
    [InlineData("""{ "roles": { "sign": { "extends": "tost" } } }""", "Did you mean 'toast'")]
    [InlineData("""{ "roles": { "toast": "red" } }""", "must be an object")]
    [InlineData("""{ "points": { "a": [1] } }""", "two numbers")]
    [InlineData("""{ "roles": """, "not valid JSON")]
    public void A_slip_in_a_theme_is_named_and_messages_still_show(string json, string warning)
    {
        Write(json);

        Assert.NotNull(_pack.Layout("[role toast]Hello").Panel);
        Assert.Contains(warning, Assert.Single(_pack.Warnings));
        Assert.Contains(PackCheck.Of(_pack.Assets, null), problem => problem.Contains(warning));
    }

    [Fact]
    public void An_unknown_role_or_speaker_is_named_and_the_text_still_shows()
    {
        Assert.Equal("Hello", _pack.Layout("[role dialog]Hello").Text);
        Assert.Equal("Maren", _pack.Layout("[speaker Maren]Hello").Speaker.Name.Text);
        Assert.Equal(2, _pack.Warnings.Count);
        Assert.Contains("Did you mean 'dialogue'", _pack.Warnings[0]);
    }

    private void Write(string json) => _pack.Write("a/theme.json", json);
}
