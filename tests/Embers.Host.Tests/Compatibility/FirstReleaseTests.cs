using System.Text.Json.Nodes;
using Embers.Actors;
using Embers.Testing;

namespace Embers.Host.Tests;

/// <summary>Programs that were built from release 1.0, and the files that they write, work with this release.</summary>
public sealed class FirstReleaseTests : IDisposable
{
    private const string Shown = "One / Raid / Welcome, <b>Alice!";

    private static readonly string[] Quest = ["refused: NotFound", $"screen: {Shown}", $"watched: {Shown}"];

    private static readonly string[] Embedded =
    [
        .. Quest, "actor: Accepted told True", "replay: One / Raid / Told / Welcome, <b>Alice!", "picture: True",
    ];

    private readonly InProcess _cli = new();

    private string Folder => _cli.Folder.Path;

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task Its_command_line_window_and_library_work_against_this_server()
    {
        await using var server = await TestServer.StartAsync();
        using var display = new Xvfb();
        string[] there = ["--server", server.Url.ToString(), "--key", server.Key];
        string[] view = ["view", "bob", "--plain-text", "--size", "320x240", .. there];
        using var viewer = FirstRelease.Start(Folder, view, display.Environment);

        var game = await EmbersProcess.RunDotnetAsync(Folder, [FirstRelease.Game, "remote", server.Url.ToString(), server.Key]);
        Assert.Equal([.. Quest, $"viewer: {Shown}, drawn: True"], game.Succeeded().Lines);

        (await FirstRelease.RunAsync(Folder, ["send", "bob", "forever", "[scale 4]<c 00FF00>Old", .. there])).Succeeded();
        await viewer.WaitForLineAsync("Old");
        await Wait.Until(() => display.Count(0x00FF00) > 200);

        // It cannot answer a question, but it must show one and stay connected.
        await server.SendAsync("bob", "Well? <choice id=yes>Yes</choice> <timer/><bar value=1 max=2/>", 72_000);
        await viewer.WaitForLineAsync("Well?");
        Assert.Contains("Well?", (await FirstRelease.RunAsync(Folder, ["screen", "bob", .. there])).Succeeded().Out);
        Assert.Contains("Halt", (await FirstRelease.RunAsync(Folder, ["replay", "alice", .. there])).Succeeded().Out);

        // It would misread a history with a pause in it, so it must be told that this one is newer.
        await server.Embers.Player("alice").Channel("smith").PauseAsync();
        Assert.Contains("newer Embers", (await FirstRelease.RunAsync(Folder, ["replay", "alice", .. there])).FailedWith(1));
        Assert.DoesNotContain(viewer.ErrorLines, line => line.Contains("Trying again", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Its_program_runs_on_these_assemblies_without_being_built_again()
    {
        var folder = Directory.CreateDirectory(_cli.Folder["game"]).FullName;
        foreach (var entry in Directory.GetFileSystemEntries(AppContext.BaseDirectory))
        {
            File.CreateSymbolicLink(Path.Combine(folder, Path.GetFileName(entry)), entry);
        }

        File.Copy(FirstRelease.Game, Path.Combine(folder, "OldGame.dll"));
        string[] game =
        [
            "exec", "--depsfile", "game/embers.deps.json", "--runtimeconfig", "game/embers.runtimeconfig.json",
            "game/OldGame.dll",
        ];
        await using var server = await TestServer.StartAsync();

        var embedded = await EmbersProcess.RunDotnetAsync(Folder, [.. game, "embedded", _cli.Data]);
        var remote = await EmbersProcess.RunDotnetAsync(Folder, [.. game, "remote", server.Url.ToString(), server.Key]);

        Assert.Equal(Embedded, embedded.Succeeded().Lines);
        Assert.Equal([.. Quest, $"viewer: {Shown}, drawn: True"], remote.Succeeded().Lines);
    }

    [Fact]
    public async Task Its_database_and_its_export_open_whole()
    {
        var game = await EmbersProcess.RunDotnetAsync(Folder, [FirstRelease.Game, "embedded", _cli.Data]);
        Assert.Equal(Embedded, game.Succeeded().Lines);
        var export = _cli.Folder["alice.jsonl"];
        (await FirstRelease.RunAsync(Folder, "replay", "alice", "--data", _cli.Data, "--export", export)).Succeeded();
        var written = Events(await FirstRelease.RunAsync(Folder, "replay", "alice", "--data", _cli.Data, "--json"));
        Assert.InRange(written.Length, 11, 30);

        KeepsAll(written, Events(await _cli.RunAsync("replay", "alice", "--json")));
        KeepsAll(written, Events(await EmbersProcess.RunAsync(Folder, "replay", "alice", "--file", export, "--json")));

        (await _cli.RunAsync("close", "alice", "told")).Succeeded();
        KeepsAll(written, Events(await _cli.RunAsync("replay", "alice", "--json"))[..written.Length]);
        var screen = (await _cli.RunAsync("screen", "alice")).Succeeded().Out;
        Assert.All(Shown.Split(" / "), text => Assert.Contains(text, screen));
        Assert.DoesNotContain("Told", screen);
    }

    private static JsonObject[] Events(CommandResult replay) =>
        Array.ConvertAll(replay.Succeeded().Lines, line => JsonNode.Parse(line).AsObject());

    // An event may have gained fields, but each that it had must be as it was.
    private static void KeepsAll(JsonObject[] written, JsonObject[] read)
    {
        Assert.Equal(written.Length, read.Length);
        foreach (var (before, after) in written.Zip(read))
        {
            Assert.All(before, field => Assert.Equal(field.Value?.ToJsonString(), after[field.Key]?.ToJsonString()));
        }
    }
}
