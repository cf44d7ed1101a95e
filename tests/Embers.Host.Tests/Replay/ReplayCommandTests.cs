using System.Text.Json.Nodes;
using Embers.Actors;
using Embers.Testing;
using Embers.Text;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Host.Tests;

public sealed class ReplayCommandTests : IAsyncLifetime
{
    private readonly FakeTimeProvider _clock = new(new DateTimeOffset(2026, 3, 1, 18, 0, 0, TimeSpan.Zero));
    private TestServer _server;

    private InProcess Cli => _server.Cli;

    public async Task InitializeAsync()
    {
        _server = await TestServer.StartAsync(_clock);
        var alice = _server.Embers.Player("alice");
        await _server.SendAsync("alice", "<c 00FF00><b>Welcome", 20, "hello");
        await alice
            .Channel("talk")
            .EnqueueAsync([
                [new(Message.FromMarkup("First", 100), "first")],
                [new(Message.FromMarkup("Clue", 40), "clue")],
            ]);
        _clock.Advance(TimeSpan.FromSeconds(2));
        await _server.Embers.ExecuteAsync(new ClearQueue(Audience.Player("alice"), "talk") { Source = "quests" });
        _clock.Advance(TimeSpan.FromSeconds(8));
        await _server.SendAsync("alice", "Later", id: "later");
        _clock.Advance(TimeSpan.FromSeconds(1));
    }

    public Task DisposeAsync() => _server.DisposeAsync();

    [Theory]
    [InlineData("MessageOpened StepsQueued StepStarted MessageExpired QueueCleared MessageExpired MessageOpened")]
    [InlineData("StepsQueued StepStarted QueueCleared MessageExpired", "--channel", "talk")]
    [InlineData("StepsQueued QueueCleared", "--text", "CLUE")]
    [InlineData("QueueCleared MessageExpired", "--from", "+40", "--to", "+100")]
    [InlineData("MessageOpened MessageOpened", "--type", "messageopened")]
    public async Task The_table_lists_the_chosen_events_from_the_folder_a_server_or_an_export(
        string types,
        params string[] options)
    {
        await RunAsync("replay", "alice", "--export", Cli.Folder["a.jsonl"]);
        foreach (var source in new string[][] { [], ["--server", $"{_server.Url}"], ["--file", Cli.Folder["a.jsonl"]] })
        {
            var rows = (await RunAsync(["replay", "alice", .. options, .. source])).Lines[1..];
            Assert.Equal(types, string.Join(' ', rows.Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries)[3])));
        }
    }

    [Fact]
    public async Task Why_says_what_a_message_waited_behind_and_who_dropped_it()
    {
        var story = await RunAsync("why", "alice", "clue");

        Assert.Contains("never", story.Lines[0]);
        Assert.All(["talk", "First", "quests"], word => Assert.Contains(word, story.Out));
        Assert.Equal("Dropped", (string)JsonNode.Parse((await RunAsync("why", "alice", "clue", "--json")).Out)["outcome"]);
        Assert.Contains("viewer", (await RunAsync("why", "alice", "hello")).Lines[0]);
    }

    [Fact]
    public async Task A_frame_and_a_clip_are_drawn_from_the_log()
    {
        await RunAsync("replay", "alice", "--at", "+19", "--out", Cli.Folder["in.png"]);
        await RunAsync("replay", "alice", "--at", "+20", "--out", Cli.Folder["out.png"]);
        await RunAsync("replay", "alice", "--out", Cli.Folder["all.gif"], "--size", "320x240");
        var served = await _server.AskAsync("GET v1/players/alice/frame.png?at=%2B19&size=640x480");

        Assert.True(Images.Count(Cli.Folder["in.png"], 0x00FF00) > 100);
        Assert.Equal(0, Images.Count(Cli.Folder["out.png"], 0x00FF00));
        Assert.True(Images.Read(File.ReadAllBytes(Cli.Folder["all.gif"])).Frames.Length >= 4);
        Assert.Contains(0x00FF00, Images.Read(served.Body).Frames[0]);
        (await _server.AskAsync("GET v1/players/alice/frame.png?size=9999x9")).IsProblem(400, "size");
    }

    [Fact]
    public async Task Pages_of_events_join_up()
    {
        var all = new List<string>();
        var after = "";
        for (var more = true; more;)
        {
            var page = (await _server.AskAsync($"GET v1/players/alice/events?limit=2&after={Uri.EscapeDataString(after)}")).Is(
                200);
            all.AddRange(page["events"].AsArray().Select(each => $"{each["source"]}#{each["sequence"]}"));
            after = (string)page["next"];
            more = (bool)page["more"];
        }

        Assert.Equal(
            (await RunAsync("replay", "alice", "--json"))
                .Lines.Select(line => JsonNode.Parse(line))
                .Select(each => $"{each["source"]}#{each["sequence"]}"),
            all);
    }

    [Fact]
    public async Task A_session_is_listed_and_replayed()
    {
        using (var viewer = await RawViewer.ConnectAsync(_server, await _server.TokenAsync("alice")))
        {
            await viewer.SeesAsync("Later");
            await _server.SendAsync("alice", "Seen");
        }

        await Wait.Until(async () =>
            (await _server.AskAsync("GET v1/players/alice/sessions")).Is(200)["sessions"][0]["endedAt"] is not null);
        Assert.Equal(2, (await RunAsync("sessions", "alice")).Lines.Length);
        Assert.Equal(
            ["Seen"],
            (await RunAsync("replay", "alice", "--session", "1", "--json"))
                .Lines.Select(line => (string)JsonNode.Parse(line)["text"])
                .OfType<string>());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Following_prints_each_event_once_as_it_happens(bool throughServer)
    {
        var following = Cli.Start([
            "replay",
            "alice",
            "--follow",
            "--from",
            "2s",
            .. throughServer ? ["--server", $"{_server.Url}"] : Array.Empty<string>(),
        ]);
        await following.WaitForLineAsync("Later");
        await _server.SendAsync("alice", "Fresh");
        await following.WaitForLineAsync("Fresh");

        Assert.Equal(3, (await following.StopAsync()).Succeeded().Lines.Length);
    }

    [Fact]
    public async Task A_damaged_export_names_the_place_and_replays_up_to_it()
    {
        await RunAsync("replay", "alice", "--export", Cli.Folder["a.jsonl"]);
        var text = File.ReadAllText(Cli.Folder["a.jsonl"]);
        var cut = Cli.Folder.Write("cut.jsonl", text[..(text.LastIndexOf("\"event\"", StringComparison.Ordinal) + 20)]);
        var newer = Cli.Folder.Write("newer.jsonl", text.Replace("\"embersExport\":1", "\"embersExport\":99"));

        var listed = await Cli.RunAsync("replay", "alice", "--file", cut);
        Assert.Equal(1, listed.ExitCode);
        Assert.Contains("QueueCleared", listed.Out);
        Assert.Matches(@"cut\.jsonl.*(line |:)\d+", Assert.Single(listed.ErrorLines));
        Assert.Contains("Welcome", (await RunAsync("screen", "alice", "--file", cut, "--at", "+5")).Out);
        Assert.Matches(@"newer\.jsonl.*99", (await Cli.RunAsync("screen", "alice", "--file", newer)).FailedWith(1));
    }

    [Fact]
    public async Task A_players_text_cannot_act_on_a_terminal()
    {
        const string Hostile = "<img>\u001b[2J\u009b\r\nforged\u202E\a";
        await _server.Embers.ExecuteAsync(
            new OpenMessage(Audience.Player("alice"), Message.FromMarkup("{x}", null, ("x", Hostile)), "<b>") { Source = "<i>" });

        foreach (var command in new string[][] { ["screen", "alice"], ["replay", "alice"], ["why", "alice", "<b>"] })
        {
            foreach (var result in new[] { await RunAsync(command), await RunAsync([.. command, "--json"]) })
            {
                Assert.Contains("<img>", result.Out);
                Assert.DoesNotContain(result.Out, character =>
                    (char.IsControl(character) && character != '\n') || character == '\u202E');
                Assert.DoesNotContain(result.Lines, line => line.StartsWith("forged", StringComparison.Ordinal));
            }
        }
    }

    [Fact]
    public async Task Backup_prune_and_erase_work_beside_the_server_and_ask_first()
    {
        Directory.CreateDirectory(Cli.Folder["restored"]);
        await RunAsync("backup", Cli.Folder["restored/embers.db"]);
        var early = (await RunAsync("screen", "alice", "--at", "10s")).Out;
        var late = (await RunAsync("screen", "alice", "--at", "7s")).Out;
        Assert.Equal(1, (await Cli.RunAsync("prune", "--before", "8s")).ExitCode);
        Assert.Equal(1, (await Cli.RunAsync("erase", "alice")).ExitCode);
        Assert.Equal(early, (await RunAsync("screen", "alice", "--at", "10s")).Out);

        Cli.Input = "y\n";
        await RunAsync("prune", "--before", "8s");
        Assert.Equal(late, (await RunAsync("screen", "alice", "--at", "7s")).Out);
        Assert.Contains("pruned", (await Cli.RunAsync("screen", "alice", "--at", "10s")).FailedWith(1));
        (await _server.AskAsync("GET v1/players/alice/frame.png?at=10s")).IsProblem(410, "pruned");

        await RunAsync("erase", "alice", "--yes");
        Assert.Equal("", await _server.ShownAsync("alice"));
        Assert.All(Directory.GetFiles(Cli.Data, "embers.db*"), file => Assert.Equal(-1, Bytes(file).AsSpan().IndexOf("Later"u8)));
        Assert.Equal(early, (await RunAsync("screen", "alice", "--at", "10s", "--data", Cli.Folder["restored"])).Out);
    }

    // Through another process: closing the file in this one would drop the locks that SQLite holds on it.
    private static byte[] Bytes(string path)
    {
        using var cat = System.Diagnostics.Process.Start(
            new System.Diagnostics.ProcessStartInfo("cat", [path]) { RedirectStandardOutput = true });
        using var bytes = new MemoryStream();
        cat.StandardOutput.BaseStream.CopyTo(bytes);
        return bytes.ToArray();
    }

    private async Task<CommandResult> RunAsync(params string[] args) => (await Cli.RunAsync(args)).Succeeded();
}
