using System.Text.Json;
using System.Text.RegularExpressions;
using Embers.Testing;

namespace Embers.Host.Tests;

/// <summary>The German and Chinese here are model-written.</summary>
public sealed class FitTests : IDisposable
{
    private readonly InProcess _cli = new();

    private Scratch Folder => _cli.Folder;

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task Each_line_that_overflows_lacks_a_glyph_or_is_too_brief_is_listed_and_drawn()
    {
        Language("en_us", new { shop = "Repair", run = "Run!", tale = "Once.", fine = "Fine", rune = "A rune" });
        Language("de_de", new
        {
            shop = "Rüstungsinstandsetzungswerkstatt",
            run = "<typewriter speed=400>Lauf!",
            tale = string.Concat(Enumerable.Repeat("Es war einmal <script>. ", 150)),
            fine = "Gut",
            rune = "Eine Rune \U000F1234",
        });
        Language("zh_cn", new { shop = "修理", run = "快点离开这座燃烧的城堡", tale = "从前。", fine = "好", rune = "符文" });
        var script = Folder.Write("game.embers", """
            send @p forever [width 60]<lang:shop>
            send @p 20 <lang:run>
            queue @p story [role dialogue]<lang:tale><prompt/>
            send @p forever --id loot --arg item:lang=fine {item}
            args @p loot --arg item:lang=rune
            """);

        var result = await _cli.RunAsync(
            "check", Folder["pack"], "--fit", script, "--size", "390x844@3", "--strict", "--out", Folder["fit.html"]);

        Assert.Equal(1, result.ExitCode);
        Assert.Collection(
            result.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split("game.embers:")[1]),
            line => Assert.StartsWith("1: shop: de_de at 390x844@3: The word 'Rüstungsinstandsetzungswerkstatt' overflows", line),
            line => Assert.StartsWith("2: run: de_de: It cannot be read in its 20 ticks: typing it out takes", line),
            line => Assert.Equal("2: run: zh_cn: It cannot be read in its 20 ticks: reading it takes 25.", line),
            line => Assert.StartsWith("3: tale: de_de at 390x844@3: It overflows its box", line),
            line => Assert.Equal("5: rune: de_de: It lacks a glyph: no font has U+F1234.", line));
        var page = File.ReadAllText(Folder["fit.html"]);
        Assert.Equal((15, 5), (Regex.Count(page, "<img "), Regex.Count(page, "class=\"fault\"")));
    }

    [Fact]
    public async Task The_pseudo_locale_finds_a_line_with_no_room_to_grow()
    {
        Language("en_us", new { go = "Continue" });
        var script = Folder.Write("game.embers", "send @p forever [width 40]<lang:go>");
        Task<CommandResult> FitAsync(string language) =>
            _cli.RunAsync("check", "--fit", script, "--pack", Folder["pack"], "--strict", "--language", language);

        Assert.Contains("All fit.", (await FitAsync("en")).Succeeded().Out);
        Assert.Contains("overflows its line", (await FitAsync("en-XA")).Error);
        Assert.Contains("No pack has a language file for 'fr'", (await FitAsync("fr")).FailedWith(2));
    }

    [Theory]
    [InlineData(true, "Fitting de_de, 75%")]
    [InlineData(false, "Fitted de_de, 2 of 2.")]
    public async Task A_long_script_shows_its_progress(bool isInteractive, string progress)
    {
        Language("de_de", new { go = "Los" });
        Language("en_us", new { go = "Go" });
        var script = Folder.Write("game.embers", string.Concat(Enumerable.Repeat("send @p 60 <lang:go>\n", 500)));
        _cli.IsInteractive = isInteractive;

        var result = await _cli.RunAsync("check", Folder["pack"], "--fit", script, "--strict");

        Assert.Contains(progress, result.Succeeded().Error);
    }

    private void Language(string locale, object lines) =>
        Folder.Write($"pack/assets/game/lang/{locale}.json", JsonSerializer.Serialize(lines));
}
