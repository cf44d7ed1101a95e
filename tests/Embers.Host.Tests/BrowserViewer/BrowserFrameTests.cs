using System.Runtime.InteropServices;
using Embers.Text;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Embers.Host.Tests;

/// <summary>With EMBERS_SCREENSHOTS set to a folder, these save both pictures and where they differ.</summary>
public sealed class BrowserFrameTests(Easel easel) : IClassFixture<Easel>
{
    /// <summary>What OpenGL is held to: out of 255, in any channel of any pixel, and on average over the inked pixels.</summary>
    private const int Tolerance = 16;
    private const double MeanTolerance = 1.5;

    private static readonly Dictionary<string, string> Words = new()
    {
        ["en_us"] = "Ember",
        ["ar_sa"] = "مرحبا",
        ["hi_in"] = "नमस्ते",
        ["zh_cn"] = "你好龍",
    };

    public static TheoryData<string> Languages => [.. Words.Keys];

    [Theory]
    [MemberData(nameof(Languages))]
    public Task Every_effect_is_drawn_as_the_CPU_draws_it(string language)
    {
        var effects = new EffectRegistry().All.Select(effect => $"<{effect.Name}>{Words[language]}</{effect.Name}> ");
        var markup = "[anchor MIDDLE][scale 1.5][bg bordercolor=gold][rock][breathe][vibrate][fade in=20 out=5]"
            + $"<u><s>{Words[language]}</s></u> {string.Concat(effects)}";
        return AgreeAsync($"effects-{language}", language, [markup]);
    }

    [Theory]
    [MemberData(nameof(Languages))]
    public Task Every_HUD_element_is_drawn_as_the_CPU_draws_it(string language)
    {
        var word = Words[language];
        return AgreeAsync(
            $"hud-{language}",
            language,
            [
                $"[anchor TOP_RIGHT][stack feed][bg]{word} <item id=game:gem count=2/>",
                $"[anchor TOP_RIGHT][stack feed][bg]<b>{word}</b> <i>{word}</i>",
                $"[anchor TOP_LEFT]{word} <timer/><br><bar value=3 max=8 notches=8 color=red/><br><bar timer/>",
                $"[anchor MIDDLE][scale 4]{word}<br><size 0.5>{word}</size>",
                $"[anchor BOTTOM_LEFT][bg texture=game:frame slice=4]{word}<prompt/>",
                $"[anchor BOTTOM_RIGHT][width 110][bg]<choice id=a>{word}</choice><br><choice id=b>{word}</choice><br>"
                + $"<choice id=c disabled>{word}</choice>",
            ]);
    }

    [Theory]
    [InlineData("large", "en_us", "[scale 8]<neon f=3.5>Ag سلام<br>你Çø")]
    [InlineData("small", "en_us", "[scale 0.5]Small text, שלום, नमस्ते, สวัสดี, 한국어")]
    [InlineData("turned", "en_us", "[scale 3][bggradient from=80FF0000 to=FF0000FF]<chaotic>mad</chaotic> <swing><u><outline>tilt")]
    [InlineData("pack", "de_de", "[scale 3]<font id=game:serif><lang key=hello args=Zoë/> <item id=game:gem/>")]
    [InlineData("made-up styles", "en_us", "[scale 4]<font id=game:serif><b>Bold &</b> <i>slant <b>both")]
    [InlineData("variable", "en_us", "[scale 6]<font bars>III<b>III")]
    [InlineData("letter", "zh_cn", "[scale 1.5]<lang:letter>")]
    [InlineData("Japanese", "ja_jp", "[scale 6]直す骨")]
    [InlineData("Thai", "th_th", "[scale 3]ภาษาไทยเขียนติดกันโดยไม่มีช่องว่างระหว่างคำ")]
    public Task Fonts_and_packs_come_from_the_server(string name, string language, string markup) =>
        AgreeAsync(name, language, [markup]);

    // Each platform scales an emoji's picture in its own way.
    [Fact]
    public Task A_colour_emoji_is_nearly_the_same() => AgreeAsync("emoji", "en_us", ["[scale 6]🔥🐉👍🏽"], tolerance: 255, mean: 16);

    private static int Difference(uint first, uint second) =>
        Enumerable.Range(0, 4).Max(channel => Math.Abs((byte)(first >> (8 * channel)) - (byte)(second >> (8 * channel))));

    private static void Save(string name, params uint[][] pictures)
    {
        if (Environment.GetEnvironmentVariable("EMBERS_SCREENSHOTS") is { } folder)
        {
            var rows = Enumerable.Range(0, Easel.Height)
                .SelectMany(y => pictures.SelectMany(pixels => pixels[(y * Easel.Width)..((y + 1) * Easel.Width)]));
            uint[] overBlack = [.. rows.Select(pixel => pixel | 0xFF000000)];
            var width = Easel.Width * pictures.Length;
            using var image = Image.LoadPixelData<Rgba32>(MemoryMarshal.AsBytes(overBlack), width, Easel.Height);
            image.SaveAsPng(Path.Combine(folder, $"frame-{name}.png"));
        }
    }

    private async Task AgreeAsync(
        string name, string language, string[] markups, int tolerance = Tolerance, double mean = MeanTolerance)
    {
        var messages = markups.Select((markup, index) =>
            new ScreenMessage($"{name}{index}", Message.FromMarkup(markup, 1500), Easel.Start, Easel.Start.AddSeconds(75)));
        var screen = new Screen("alice", Easel.Start, [.. messages]);
        Assert.All(screen.Messages, shown => Assert.Empty(shown.Message.Warnings));

        var (cpu, browser) = await easel.DrawAsync(screen, Easel.Start.AddSeconds(0.7), language);

        var differences = cpu.Zip(browser, (first, second) => first == second ? 0 : Difference(first, second)).ToArray();
        Save(name, cpu, browser, [.. differences.Select(by => by > Tolerance ? 0xFF : (uint)by * 0x000F00)]);
        var inked = cpu.Count(pixel => pixel != 0);
        Assert.Empty(easel.Faults);
        Assert.True(inked > 300);
        Assert.InRange(differences.Max(), 0, tolerance);
        Assert.InRange(differences.Sum() / (double)inked, 0, mean);
    }
}
