using System.Net;
using System.Text.Json.Nodes;
using Embers.Actors;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Host.Tests;

public sealed class StoryTests : IAsyncLifetime
{
    private static readonly DateTimeOffset Start = new(2026, 3, 1, 18, 0, 0, TimeSpan.Zero);
    private static readonly Audience Alice = Audience.Player("alice");

    private readonly FakeTimeProvider _clock = new(Start);
    private TestServer _server;

    public async Task InitializeAsync() => _server = await TestServer.StartAsync(_clock);

    public Task DisposeAsync() => _server.DisposeAsync();

    [Fact]
    public async Task The_story_and_the_timeline_tell_of_an_interruption_a_pause_and_a_choice()
    {
        await AfterAsync(0, Queue("ask", "<typewriter speed=1>Will you help?<choice id=yes>Yes</choice>"));
        await AfterAsync(1, Queue("wolves", "Wolves!", 40) with { Mode = QueueMode.Interrupt, Source = "combat" });
        await AfterAsync(3, new PauseChannel(Alice, "talk"));
        Assert.Contains("still held", await WhyAsync("ask"));
        await AfterAsync(5, new ResumeChannel(Alice, "talk"));
        await AfterAsync(1, new CompleteReveal("alice", "ask"));
        await AfterAsync(1.2, new AnswerMessage("alice", "ask", "yes"));

        var story = await WhyAsync("ask");
        var bar = (await TimelineAsync())["messages"][0];

        string[] told =
        [
            "interrupted by \"Wolves!\" (wolves), sent by combat", "carried on after 2 s", "It was paused",
            "carried on after 5 s",
            "alice hurried it", "alice chose \"Yes\" after 4.2 s.",
        ];
        Assert.All(told, sentence => Assert.Contains(sentence, story));
        Assert.Contains("It interrupted", await WhyAsync("wolves"));
        Assert.Equal("answered Yes", $"{bar["fate"]} {bar["choice"]}");
        Assert.Equal([2000, 5000], bar["gaps"].AsArray().Select(gap => (long)gap["to"] - (long)gap["from"]));
    }

    [Fact]
    public async Task A_story_says_why_a_message_waits_or_never_showed_and_that_its_player_was_erased()
    {
        await AfterAsync(0, Queue("late", "Reward") with { WhileWatched = true, NotAfter = Start.AddSeconds(5) });
        Assert.Contains("still waiting for a viewer", await WhyAsync("late"));
        await AfterAsync(10, Queue("first", "Go?<choice id=no default>Stay</choice>", 20));
        await AfterAsync(0, Queue("second", "Second"));
        await AfterAsync(0, Queue("third", "Third"));
        await AfterAsync(2, Queue("new", "New") with { Mode = QueueMode.Replace });

        Assert.Contains("had not started by its last instant", await WhyAsync("late"));
        Assert.Contains("ran out, which picked \"Stay\"", await WhyAsync("first"));
        Assert.Contains("closed: the queue was replaced", await WhyAsync("second"));
        Assert.Contains("dropped before its turn: the queue was replaced", await WhyAsync("third"));

        await AfterAsync(0, new ErasePlayer("alice"));
        await AfterAsync(1, Queue("after", "After"));
        await AfterAsync(1, new CloseAllMessages(Alice) { Source = "cutscene" });
        Assert.Contains("since alice was erased", (await _server.Cli.RunAsync("why", "alice", "new")).FailedWith(1));
        Assert.Contains("a close-all was sent by cutscene", await WhyAsync("after"));
    }

    [Fact]
    public async Task An_updated_text_is_found_and_told()
    {
        await AfterAsync(0, new OpenMessage(Alice, Message.FromMarkup("Find the smith"), "quest"));
        await AfterAsync(600, new UpdateMessage(Alice, "quest", Message.FromMarkup("Look under the anvil")));
        await AfterAsync(600, new UpdateMessage(Alice, "quest", Message.FromMarkup("Open the mine")));

        var found = (await _server.AskAsync("GET console/api/search?player=alice&text=ANVIL")).Is(200)["messages"];

        Assert.Equal("Look under the anvil", (string)Assert.Single(found.AsArray())["text"]);
        Assert.Contains("It reads: Open the mine", await WhyAsync("quest"));
    }

    [Fact]
    public async Task Pages_give_no_expiry_that_a_slow_write_forestalls_and_do_not_skip_that_write()
    {
        await _server.DisposeAsync();
        _server = await TestServer.StartAsync(_clock, "embers.limits.pending-per-audience = 1");
        await AfterAsync(0, new OpenMessage(Alice, Message.FromMarkup("Old", 20), "m"));
        using var stall = new SqliteConnection($"Data Source={new DataFolder(_server.Data).DatabaseFile};Pooling=false");
        stall.Open();
        stall.BeginTransaction();
        var update = _server.Embers.ExecuteAsync(new UpdateMessage(Alice, "m", Message.FromMarkup("New", 1000)));

        // Once the update has been decided and waits for the disk, its audience has no room for another request.
        await Wait.Until(async () => (await _server.AskAsync("GET v1/players/alice/channels")).Status == HttpStatusCode.TooManyRequests);
        _clock.Advance(TimeSpan.FromSeconds(2));
        var first = (await _server.AskAsync("GET v1/players/alice/events")).Is(200);
        stall.Close();
        (await update).EnsureAccepted();
        var second = (await _server.AskAsync($"GET v1/players/alice/events?after={first["next"]}")).Is(200);

        Assert.Equal(["MessageOpened"], Types(first));
        Assert.Equal(["MessageUpdated"], Types(second));
    }

    [Fact]
    public async Task Pages_go_on_through_an_erase_of_a_channel()
    {
        await AfterAsync(0, Queue("before", "Before"));
        var first = (await _server.AskAsync("GET v1/players/alice/events")).Is(200);
        await AfterAsync(0, new ErasePlayer("alice"));
        await AfterAsync(0, Queue("after", "After"));

        var second = (await _server.AskAsync($"GET v1/players/alice/events?after={first["next"]}")).Is(200);

        Assert.Equal(
            ["PlayerErased", "StepsQueued", "StepStarted"], Types(second).Except(
                ["ChannelOpened", "CommandRouted", "EpochRaised"]));
    }

    private static IEnumerable<string> Types(JsonNode page) => page["events"].AsArray().Select(each => (string)each["type"]);

    private static EnqueueSteps Queue(string id, string markup, Duration? duration = null) =>
        new(Alice, "talk", [[new(Message.FromMarkup(markup, duration), id)]]);

    private async Task AfterAsync(double seconds, Command command)
    {
        _clock.Advance(TimeSpan.FromSeconds(seconds));
        (await _server.Embers.ExecuteAsync(command)).EnsureAccepted();
    }

    private async Task<string> WhyAsync(string id) => (await _server.Cli.RunAsync("why", "alice", id)).Succeeded().Out;

    private async Task<JsonNode> TimelineAsync() =>
        (await _server.AskAsync($"GET console/api/timeline?player=alice&from={Start.Ms()}&to={_clock.GetUtcNow().Ms()}")).Is(200);
}
