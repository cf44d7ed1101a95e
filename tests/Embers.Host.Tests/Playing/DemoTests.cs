using Embers.Testing;

namespace Embers.Host.Tests;

public sealed class DemoTests : IDisposable
{
    private const string Kneel = "No. I have come to serve you.";

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task With_a_display_the_demo_is_played_and_then_replays_the_choice()
    {
        using var display = new Xvfb();
        using var demo = EmbersProcess.Start(_folder.Path, ["demo", "--size", "640x480", "--plain-text"], display.Environment);
        await demo.WaitForLineAsync("Playing a scene");
        await Wait.Until(() => display.Count(0xFFB454) > 20);

        // A click on the sky hurries the king, and can pick no choice.
        await Hands.RepeatAsync(() => display.Click(400, 150), () => demo.LastSaid("your name"));
        await Hands.RepeatAsync(TypeName, () => demo.Lines.Any(line => line.Contains("my crown", StringComparison.Ordinal)));
        await Hands.RepeatAsync(() => display.Click(400, 150), () => demo.LastSaid("(1/3)"));
        await Hands.RepeatAsync(() => display.Press("Down"), () => demo.LastSaid($"> {Kneel}"), everySeconds: 1);
        display.Press("Return");
        await demo.WaitForLineAsync("Space pauses");

        Assert.Contains(demo.Lines, line => line.Contains("Keeper of the Flame", StringComparison.Ordinal));
        Assert.DoesNotContain(demo.Lines, line => line.Contains("VICTORY", StringComparison.Ordinal));
        var live = demo.Lines.Length;
        await Wait.Until(() => demo.Lines[live..].Any(line => line.StartsWith("Ashen King", StringComparison.Ordinal)));
        await Wait.Until(() => display.Count(0xFFB454) > 20);
        await Wait.Until(() => demo.Lines.Skip(live).Any(line => line.EndsWith($"a b: {Kneel}", StringComparison.Ordinal)));
        display.Press("Escape");

        (await demo.WaitForExitAsync()).Succeeded();
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));

        // The first Return completes the reveal.
        void TypeName() => Array.ForEach(["Return", "a", "space", "b", "c", "BackSpace", "Return"], display.Press);
    }

    [Theory]
    [InlineData("de", "Kommst du wegen meiner Krone, Ada?", "Die Glutkrone gehört dir")]
    [InlineData("ar", "هل جئت من أجل تاجي يا Ada؟", "حصلت على تاج الجمر")]
    [InlineData("zh", "Ada，你是为我的王冠而来吗？", "你夺得了余烬王冠")]
    public async Task The_demo_plays_in_each_of_its_languages(string language, string question, string reward)
    {
        using var cli = new InProcess();

        var played = await cli.RunAsync(
            "demo", "--language", language, "--backend", "cpu", "--size", "320x240", "--fps", "1", "--out", _folder["demo.gif"]);

        Assert.All([question, reward], line => Assert.Contains(line, played.Succeeded().Out));
        Assert.DoesNotContain("warning:", played.Error);
    }

    [Fact]
    public async Task The_demos_pack_has_no_fault()
    {
        using var cli = new InProcess();

        Assert.Contains("4 languages", (await cli.RunAsync("check", DemoVerb.Pack, "--strict")).Succeeded().Out);
    }

    [Fact]
    public async Task On_an_old_driver_and_with_no_font_the_demo_says_why_and_answers_itself_in_a_GIF()
    {
        using var display = new Xvfb();
        var old = new Dictionary<string, string>(display.Environment)
        {
            ["MESA_GL_VERSION_OVERRIDE"] = "3.1",
            ["EMBERS_FONT_DIRS"] = _folder["no fonts"],
        };
        using var demo = EmbersProcess.Start(_folder.Path, ["demo", "--size", "320x240", "--fps", "1"], old);

        var played = (await demo.WaitForExitAsync()).Succeeded();

        Assert.Contains("needs OpenGL 3.3", played.Error);
        Assert.Matches("(?s)MessageAnswered.*fight.*Rockslide.*StepResumed.*VICTORY", played.Out);
        Assert.True(Images.Read(File.ReadAllBytes(_folder["embers-demo.gif"])).Frames.Length > 10);
    }
}
