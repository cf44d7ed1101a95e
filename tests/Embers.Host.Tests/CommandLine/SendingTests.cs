using System.Text.Json.Nodes;
using Embers.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Host.Tests;

public sealed class SendingTests : IDisposable
{
    private const string Function = """
        # The gate: plays when a player first arrives
        playsound minecraft:block.bell.use master @s

        /eta queue @p intro "<dur:40><b>Chapter One" & "<dur:60><i>The \"Ashen\" Road" | "<dur:20>Follow the smoke | or don't"
        eta send @s 50 [anchor value=BOTTOM_CENTER]<rainbow>Hello, traveller
        execute as @a run emberstextapi send @a 10 For all
        """;

    private readonly FakeTimeProvider _clock = new(new DateTimeOffset(2026, 3, 1, 18, 0, 0, TimeSpan.Zero));
    private readonly InProcess _cli;

    public SendingTests() => _cli = new() { Clock = _clock };

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task A_function_file_runs_and_the_screen_is_right_to_the_tick()
    {
        var file = _cli.Folder.Write("gate.mcfunction", Function);
        var result = (await _cli.RunAsync("run", file, "--player", "Sir Bob")).Succeeded();

        Assert.Contains(result.ErrorLines, line =>
            line.StartsWith("note: ", StringComparison.Ordinal) && line.Contains("gate.mcfunction:2"));
        (int Tick, string Texts)[] edges =
        [
            (0, "Chapter One; For all; Hello, traveller; The \"Ashen\" Road"),
            (9, "Chapter One; For all; Hello, traveller; The \"Ashen\" Road"),
            (10, "Chapter One; Hello, traveller; The \"Ashen\" Road"), (39, "Chapter One; Hello, traveller; The \"Ashen\" Road"),
            (40, "Hello, traveller; The \"Ashen\" Road"), (49, "Hello, traveller; The \"Ashen\" Road"),
            (50, "The \"Ashen\" Road"), (59, "The \"Ashen\" Road"),
            (60, "Follow the smoke | or don't"), (79, "Follow the smoke | or don't"), (80, ""),
        ];
        foreach (var (tick, texts) in edges)
        {
            Assert.Equal((tick, texts), (tick, await ShownAsync("Sir Bob", "--at", $"+{tick}")));
        }
    }

    [Fact]
    public async Task Each_command_does_what_it_says()
    {
        (string[] Command, string Texts)[] steps =
        [
            (["send", "zoë", "forever", "Hi {who}", "--id", "hud", "--arg", "who=<b>A=B"], "Hi <b>A=B"),
            (["update", "zoë", "hud", "100", "Changed"], "Changed"),
            (["queue", "player:zoë", "talk", "\"<dur:20>One\" | \"<dur:20>Two\""], "Changed; One"),
            (["close", "zoë", "hud"], "One"),
            (["clearqueue", "zoë", "talk"], "One"),
            (["stopqueue", "zoë"], ""),
            (["send", "group:raid", "forever", "Pull"], ""),
            (["join", "zoë", "raid"], "Pull"),
            (["leave", "zoë", "raid"], ""),
            (["send", "@a", "forever", "All"], "All"),
            (["closeall", "zoë"], ""),
        ];
        foreach (var (command, texts) in steps)
        {
            (await _cli.RunAsync(command)).Succeeded();
            Assert.Equal((command[0], texts), (command[0], await ShownAsync("zoë")));
        }
    }

    [Theory]
    [InlineData(1, "nope", "close", "alice", "nope")]
    [InlineData(1, "nope", "update", "alice", "nope", "20", "x")]
    [InlineData(1, "character 7", "queue", "alice", "c", "\"A\" | \"B")]
    [InlineData(2, "TICKS", "send", "alice", "soon", "x")]
    [InlineData(2, "player id", "send", "a/b", "20", "x")]
    [InlineData(2, "@p", "send", "@p", "20", "x")]
    [InlineData(2, "MARKUP", "send", "alice", "20")]
    [InlineData(2, "send", "sned", "alice")]
    [InlineData(2, "not a time", "screen", "alice", "--at", "yesterday")]
    [InlineData(1, "no such", "run", "missing.embers")]
    [InlineData(1, "no such pack", "send", "alice", "20", "x", "--pack", "missing")]
    [InlineData(2, "--at goes with", "replay", "alice", "--at", "+1")]
    [InlineData(1, "no session", "replay", "alice", "--session", "last")]
    [InlineData(1, "No message 'nope'", "why", "alice", "nope")]
    public async Task Bad_input_gives_one_line_and_changes_nothing(int exitCode, string cause, params string[] command)
    {
        (await _cli.RunAsync("send", "alice", "forever", "Before")).Succeeded();

        Assert.Contains(cause, (await _cli.RunAsync(command)).FailedWith(exitCode));
        Assert.Single((await _cli.RunAsync("replay", "alice", "--json")).Lines);
    }

    [Fact]
    public async Task A_script_with_an_error_on_line_7_sends_nothing()
    {
        var script = _cli.Folder.Write(
            "scene.embers",
            string.Concat(Enumerable.Repeat("send alice 20 Fine\n", 6)) + "send alice twenty Broken\n");

        Assert.Contains("scene.embers:7: ", (await _cli.RunAsync("run", script)).FailedWith(1));
        Assert.False(Directory.Exists(_cli.Data));
    }

    [Fact]
    public async Task A_folder_that_is_not_ours_is_left_as_it_was()
    {
        var theirs = _cli.Folder.Write("data/thesis.txt", "mine");

        Assert.Contains(_cli.Data, (await _cli.RunAsync("send", "alice", "20", "x")).FailedWith(1));
        Assert.Equal([theirs], Directory.GetFileSystemEntries(_cli.Data));
    }

    [Fact]
    public async Task Killed_in_mid_queue_it_loses_nothing_and_the_queue_keeps_time()
    {
        var steps = string.Join(" | ", Enumerable.Range(0, 600).Select(step => $"\"<dur:4>{step}\""));
        var script = _cli.Folder.Write(
            "long.embers",
            $"queue alice story {steps}\n" + string.Concat(Enumerable.Repeat("send bob 2 Tick\nwait 1\n", 2400)));
        using var process = EmbersProcess.Start(_cli.Folder.Path, ["run", script, "--data", _cli.Data]);
        await Wait.Until(() => process.Lines.Length > 620);
        var acknowledged = (await process.KillAsync()).Lines[600..];
        _cli.Clock = TimeProvider.System;

        (await _cli.RunAsync("send", "alice", "forever", "Restarted")).Succeeded();

        var opened = (await _cli.RunAsync("replay", "bob", "--json", "--type", "MessageOpened"))
            .Lines.Select(line => (string)JsonNode.Parse(line)["id"])
            .ToArray();
        Assert.Equal(acknowledged, opened[..acknowledged.Length]);
        Assert.InRange(opened.Length - acknowledged.Length, 0, 1);
        var start = (DateTimeOffset)
            JsonNode.Parse((await _cli.RunAsync("replay", "alice", "--json", "--type", "StepsQueued")).Lines.Single())["at"];
        var screen = JsonNode.Parse((await _cli.RunAsync("screen", "alice", "--json")).Out);
        var step = (int)(((DateTimeOffset)screen["at"] - start).TotalMilliseconds / 200);
        var shown = screen["messages"].AsArray().Single(message => (string)message["channel"] == "story");
        Assert.Equal(($"{step}", start.AddMilliseconds(200 * step)), ((string)shown["text"], (DateTimeOffset)shown["openedAt"]));
    }

    [Fact]
    public async Task Commands_at_once_take_turns_at_the_folder()
    {
        var results = await Task.WhenAll(Enumerable.Range(0, 4).Select(i => _cli.RunAsync("send", "alice", "forever", $"{i}")));

        Assert.All(results, result => result.Succeeded());
        Assert.Equal("0; 1; 2; 3", await ShownAsync("alice"));
    }

    private async Task<string> ShownAsync(params string[] args) => string.Join("; ",
        JsonNode.Parse((await _cli.RunAsync(["screen", "--json", .. args])).Succeeded().Out)["messages"].AsArray()
            .Select(message => (string)message["text"]).Order(StringComparer.Ordinal));
}
