using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Embers.Actors;
using Embers.Render;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>The programs of tests/CLibrary, against a real server.</summary>
public sealed class CLibraryTests(Toolchain tools, TestServer server) : IClassFixture<Toolchain>, IClassFixture<TestServer>
{
    private static readonly string[] SdlBackEnd = ["examples/sdl/painter.c", "examples/sdl/input.c"];

    [Fact]
    public async Task A_program_on_SDL2_plays_the_demo_with_its_own_OpenGL_and_matches_the_CPU()
    {
        var program = await tools.CompileAsync(["tests/CLibrary/play.c", .. SdlBackEnd]);
        var hero = server.Embers.Player("hero");
        using var display = new Xvfb();
        using var patience = new CancellationTokenSource(Wait.Limit);
        using var game = tools.Start(
            program, [$"{server.Url}", await server.TokenAsync("hero"), Repo.File("Embers.Host/Demo/Pack")], display.Environment);
        await game.WaitForLineAsync("connected");

        await new Scene(hero, new LivePace(hero, TimeProvider.System), patience.Token).PlayAsync();
        await server.SendAsync("hero", "The end");

        var lines = (await game.WaitForExitAsync()).Succeeded().Lines;
        Assert.Equal(Ending.Answered, (await hero.GetOutcomeAsync("question")).Ending);
        Assert.DoesNotContain(lines, line => line.StartsWith("warning", StringComparison.Ordinal));
        AssertMatch(lines, "reference", leastFrames: 5, wrongInAMillion: 0);

        // Where the centre of a pixel is on a picture's hard edge, a driver may round it to the other side.
        AssertMatch(lines, "demo", leastFrames: 30, wrongInAMillion: 20);
    }

    [Fact]
    public async Task The_example_game_is_answered_with_a_real_key()
    {
        var program = await tools.CompileAsync(["examples/sdl/game.c", .. SdlBackEnd]);
        using var display = new Xvfb();
        using var game = tools.Start(program, [$"{server.Url}", await server.TokenAsync("alice")], display.Environment);
        var asking = server.Embers.Player("alice")
            .AskAsync(Message.FromMarkup("<c 00FF00>Well?</c> <choice id=yes>Yes</choice>"));

        await game.WaitForLineAsync("Well?");
        await Wait.Until(() => display.Count(0x00FF00) > 50);
        await Wait.Until(() =>
        {
            display.Press("Return");
            return asking.IsCompleted;
        });

        Assert.Equal("yes", (await asking).Choice);
    }

    [Fact]
    public async Task Null_pointers_a_closed_viewer_a_dead_server_and_a_bad_pack_each_give_an_error()
    {
        using var packs = new Scratch();
        await server.SendAsync("bob", "Still here");
        string[] arguments =
        [
            $"http://127.0.0.1:{FreePort.Next()}", $"{server.Url}", await server.TokenAsync("bob"),
            packs.Write("damaged.zip", "This is no zip."), Directory.CreateDirectory(packs["empty"]).FullName,
        ];

        using var program = tools.Start(await tools.CompileAsync("tests/CLibrary/misuse.c"), arguments);

        Assert.Matches(@"^\d+\.\d+\.\d+\n$", (await program.WaitForExitAsync()).Succeeded().Out);
    }

    [Fact]
    public async Task A_token_is_renewed_before_it_ends_and_the_connection_stays_up()
    {
        var program = await tools.CompileAsync("tests/CLibrary/renew.c");
        var first = await server.Embers.CreateViewerTokenAsync("erin", TimeSpan.FromSeconds(10));
        using var game = tools.Start(program, [$"{server.Url}", first.Token, await server.TokenAsync("erin")]);

        await game.WaitForLineAsync("renewed");
        await Wait.Until(() => DateTimeOffset.UtcNow > first.ExpiresAt.AddSeconds(1));
        await server.SendAsync("erin", "Later");

        Assert.Equal(["connected", "renewed", "Later"], (await game.WaitForExitAsync()).Succeeded().Lines);
    }

    [Fact]
    public async Task Memory_is_flat_over_100_000_frames_of_a_screen_that_keeps_changing()
    {
        var carol = server.Embers.Player("carol");
        var hud = Message.FromMarkup("<wave>Health {health}</wave> <bar value={health}/>", null, ("health", "100"));
        (await carol.SendAsync("hud", hud)).EnsureAccepted();
        await server.SendAsync("carol", "[attach npc:7]Over here");
        var program = await tools.CompileAsync("tests/CLibrary/memory.c");
        using var game = tools.Start(program, [$"{server.Url}", await server.TokenAsync("carol")]);
        var exit = game.WaitForExitAsync();

        for (var change = 0; !exit.IsCompleted; change++)
        {
            (await carol.ChangeArgumentsAsync("hud", [("health", $"{change % 100}")])).EnsureAccepted();
            await Task.WhenAny(exit, Task.Delay(20));
        }

        var kilobytes = Array.ConvertAll((await exit).Succeeded().Lines, line => long.Parse(line, CultureInfo.InvariantCulture));
        Assert.Equal(10, kilobytes.Length);

        // The heap takes about 2 MB to reach its steady size. A leak of 50 bytes in each frame would be over 4 MB.
        Assert.True(kilobytes[^1] - kilobytes[0] < 4000, string.Join(' ', kilobytes));
    }

    [Fact]
    public async Task It_draws_packs_and_every_kind_of_script_as_dotnet_does()
    {
        const string Markup =
            "[width 110]<lang:hello> <item id=game:gem/> سلام 你好 🔥 ภาษาไทยเขียนติดกันโดยไม่มีช่องว่างระหว่างคำ <shout>İi";
        using var pack = new Scratch();
        Images.Write(pack["assets/game/textures/item/gem.png"], 200, 30, 90);
        pack.Write("assets/game/lang/de_de.json", """{"hello": "Grüß dich"}""");
        pack.Write("assets/game/presets/shout.json", """{"styles": {"bold": true}}""");
        var options = new RenderOptions { Assets = new AssetPacks([pack.Path]), Viewer = new() { Language = "de_de" } };
        var message = Message.FromMarkup(Markup, null, new MarkupOptions { Assets = options.Assets });
        var expected = new uint[640 * 480];
        new FrameBuilder(options).Build(new Screen("", default, [new("preview", message, default, null)]), default, 640, 480)
            .DrawOver(expected);

        using var program = tools.Start(
            await tools.CompileAsync("tests/CLibrary/picture.c"), [pack["pixels"], "de_de", pack.Path, Markup]);
        (await program.WaitForExitAsync()).Succeeded();

        Assert.Contains(0xFF5A1EC8, expected);
        var drawn = MemoryMarshal.Cast<byte, uint>(File.ReadAllBytes(pack["pixels"])).ToArray();
        Assert.InRange(PixelMatch.Of(expected, drawn).Worst, 0, 1);
    }

    [Fact]
    public async Task The_Unity_binding_answers_a_question_under_Mono()
    {
        var binding = Path.Combine(tools.Library, "Embers.cs");
        await tools.RunAsync(
            "mcs", "-langversion:7", "-warnaserror", "-out:unity.exe", binding, Repo.File("tests/CLibrary/UnityGame.cs"));
        var asking = server.Embers.Player("dave")
            .AskAsync(Message.FromMarkup("Grüß dich 🔥 <choice id=yes>Ja</choice>"), "greeting");

        using var game = tools.Start(
            "/usr/bin/mono",
            ["unity.exe", $"{server.Url}", await server.TokenAsync("dave")],
            new() { ["LD_LIBRARY_PATH"] = tools.Library, ["LANG"] = "C.UTF-8" });

        Assert.Equal(
            [
                "Grüß dich 🔥 Ja", "mesh: True True True", "pixels: True", "caught", "left: greeting",
                "BadPack: no-such-pack: there is no such pack. A pack is a folder or a zip.",
            ],
            (await game.WaitForExitAsync()).Succeeded().Lines);
        Assert.Equal("yes", (await asking).Choice);
    }

    [Fact]
    public async Task The_header_the_library_and_the_binding_have_the_same_functions()
    {
        static string[] Names(string text, string pattern) =>
            [.. Regex.Matches(text, pattern).Select(name => name.Value).Distinct().Order()];

        var exported = await tools.RunAsync("nm", "--dynamic", "--defined-only", Path.Combine(tools.Library, "libembers.so"));
        var declared = Names(File.ReadAllText(Path.Combine(tools.Library, "embers.h")), @"embers_\w+(?=\()");

        Assert.Equal(declared, Names(exported.Out, @"embers_\w+"));
        Assert.Equal(declared, Names(File.ReadAllText(Path.Combine(tools.Library, "Embers.cs")), @"embers_\w+"));
    }

    private static void AssertMatch(string[] lines, string part, int leastFrames, int wrongInAMillion)
    {
        var line = lines.Single(each => each.StartsWith($"{part}: ", StringComparison.Ordinal));
        var numbers = Array.ConvertAll(line.Split(' ')[1..], number => double.Parse(number, CultureInfo.InvariantCulture));
        var (frames, inked, total, wrong) = (numbers[0], numbers[1], numbers[2], numbers[3]);

        Assert.True(frames >= leastFrames && inked > frames * 1000, line);
        Assert.True(total / inked <= 1.5 && wrong / inked * 1e6 <= wrongInAMillion, line);
    }
}
