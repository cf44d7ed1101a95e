using System.Text.Json.Nodes;
using Embers.Testing;

namespace Embers.Host.Tests;

public sealed class AuthoringTests : IDisposable
{
    private readonly InProcess _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task Check_underlines_each_warning_and_fails_only_when_strict()
    {
        var result = (await _cli.RunAsync("check", "你 <neon radios=2>Hi")).Succeeded();

        Assert.Equal(["你 Hi"], result.Lines);
        Assert.Equal(
            [
                "warning: <neon> has no parameter 'radios'. Did you mean 'radius'?",
                "  你 <neon radios=2>Hi",
                "           ^^^^^^^^",
            ],
            result.ErrorLines);
        Assert.Equal(1, (await _cli.RunAsync("check", "<neon radios=2>Hi", "--strict")).ExitCode);
        (await _cli.RunAsync("check", "<neon>Hi", "--strict")).Succeeded();
    }

    [Fact]
    public async Task A_batch_has_a_result_for_each_line_even_a_broken_one()
    {
        _cli.Input = """
            {"markup":"<b><wave a=2>{x}","args":{"x":7}}
            oops

            {"markup":"<wave z=1>"}
            """;
        var result = await _cli.RunAsync("check", "--batch");

        Assert.Equal((1, 3), (result.ExitCode, result.Lines.Length));
        Assert.Equal(
            """{"text":"7","spans":[{"text":"7","effects":["wave a=2"],"bold":true}],"warnings":[],"durationTicks":null}""",
            result.Lines[0]);
        Assert.Contains("Line 2", result.Lines[1]);
        Assert.Equal(6, (int)JsonNode.Parse(result.Lines[2])["warnings"][0]["offset"]);
    }

    [Fact]
    public async Task Check_takes_a_script_and_a_pack()
    {
        var script = await _cli.RunAsync(
            "check",
            _cli.Folder.Write("a.mcfunction", "# x\neta send @p 2 <typewriter speed=100>Too slow"));
        _cli.Folder.Write("pack/assets/a/presets/odd.json", """{"effects":[{"type":"wavee"}]}""");
        _cli.Folder.Write("pack/assets/a/font/bad.ttf", "no");
        var pack = await _cli.RunAsync("check", _cli.Folder["pack"], "--strict");

        Assert.EndsWith(
            "a.mcfunction:2: The reveal needs 15 ticks, and the message closes after 2.",
            Assert.Single(script.Succeeded().ErrorLines));
        Assert.Equal(1, pack.ExitCode);
        Assert.Collection(
            pack.ErrorLines,
            font => Assert.Contains("bad.ttf", font),
            preset => Assert.Contains("Did you mean 'wave'?", preset));
    }

    [Theory]
    [InlineData("pack")]
    [InlineData("pack.zip")]
    public async Task Check_names_every_file_that_it_does_not_read(string pack)
    {
        _cli.Folder.Write("pack/assets/a/lang/en_us.json", """{"k":"K"}""");
        _cli.Folder.Write("pack/assets/a/font/web.woff2", "x");
        _cli.Folder.Write("pack/assets/a/sounds/gong.ogg", "x");
        _cli.Folder.Write("pack/.git/HEAD", "x");
        System.IO.Compression.ZipFile.CreateFromDirectory(_cli.Folder["pack"], _cli.Folder["pack.zip"]);

        var result = (await _cli.RunAsync("check", _cli.Folder[pack])).Succeeded();
        var markup = await _cli.RunAsync("check", "<lang:k><lang:lost>", "--pack", _cli.Folder[pack]);

        Assert.Equal(["Not read: assets/a/font/web.woff2", "Not read: assets/a/sounds/gong.ogg"], result.Lines[..^1]);
        Assert.EndsWith("web.woff2: this file is not read. Convert it to TTF or OTF.", Assert.Single(result.ErrorLines));
        Assert.Contains("'lost'", Assert.Single(markup.ErrorLines));
    }

    [Fact]
    public async Task A_GIF_says_that_it_cannot_be_transparent()
    {
        var result = await _cli.RunAsync(
            "render", "x", "--ticks", "1", "--size", "64x64", "--backend", "cpu", "--backdrop", "transparent",
            "--out", _cli.Folder["x.gif"]);

        Assert.Contains("transparent backdrop", Assert.Single(result.Succeeded().ErrorLines));
    }

    [Fact]
    public async Task A_setting_outside_the_embers_section_is_warned_of()
    {
        _cli.Folder.Write("config/embers.conf", "limits.channels = 2");

        Assert.Contains("'limits' is not read", Assert.Single((await _cli.RunAsync("check", "x")).Succeeded().ErrorLines));
    }

    [Fact]
    public async Task Effects_lists_each_declaration()
    {
        Assert.Equal(21, (await _cli.RunAsync("effects", "--json")).Lines.Length);
        Assert.Matches(@"r, radius +2 +0.5 to 8 +How far it reaches", (await _cli.RunAsync("effects", "glow")).Out);
        Assert.Contains("Did you mean 'neon'?", (await _cli.RunAsync("effects", "noen")).FailedWith(1));
    }

    [Fact]
    public async Task Render_draws_a_settled_frame_a_chosen_one_and_a_clip()
    {
        const string Markup = "[fade in=5]<c 00FF00><b><typewriter speed=200>HHHH";
        (await _cli.RunAsync("render", Markup, "--out", _cli.Folder["all.png"])).Succeeded();
        (await _cli.RunAsync("render", Markup, "--out", _cli.Folder["half.png"], "--at", "6", "--backend", "cpu")).Succeeded();
        (await _cli.RunAsync("render", Markup, "--out", _cli.Folder["a.gif"], "--size", "320x240", "--ticks", "20")).Succeeded();

        Assert.Equal(
            2,
            Images.Count(_cli.Folder["all.png"], 0x00FF00) / (double)Images.Count(_cli.Folder["half.png"], 0x00FF00),
            0.4);
        Assert.Equal(
            (1280, 720),
            Images.Read(File.ReadAllBytes(_cli.Folder["all.png"])) is var (width, height, _) ? (width, height) : default);
        Assert.True(Images.Read(File.ReadAllBytes(_cli.Folder["a.gif"])).Frames.Length > 5);
        Assert.False(Directory.Exists(_cli.Data));
    }

    [Fact]
    public async Task With_no_display_and_no_OpenGL_the_demo_writes_a_GIF_and_gl_is_refused()
    {
        Dictionary<string, string> bare = new()
        {
            ["DISPLAY"] = "",
            ["__EGL_VENDOR_LIBRARY_FILENAMES"] = _cli.Folder["none.json"],
        };
        using var demo = EmbersProcess.Start(_cli.Folder.Path, ["demo", "--size", "320x240", "--fps", "4"], bare);
        using var gl = EmbersProcess.Start(_cli.Folder.Path, ["render", "x", "--out", "x.png", "--backend", "gl"], bare);

        var played = (await demo.WaitForExitAsync()).Succeeded();
        Assert.Contains("MessageUpdated", played.Out);
        Assert.EndsWith("embers-demo.gif", played.Lines[^1]);
        Assert.True(Images.Read(File.ReadAllBytes(_cli.Folder["embers-demo.gif"])).Frames.Length > 40);
        Assert.Contains("OpenGL", (await gl.WaitForExitAsync()).FailedWith(1));
    }
}
