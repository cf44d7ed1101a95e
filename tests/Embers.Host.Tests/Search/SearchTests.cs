using System.Text.Json.Nodes;
using Embers.Actors;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Host.Tests;

public sealed class SqliteSearchTests : SearchTests
{
    protected override string Postgres => null;

    protected override Task<bool> IndexHoldsAsync(string word) => Server.FilesHoldAsync(word);
}

public sealed class PostgresSearchTests(PostgresServer postgres) : SearchTests, IClassFixture<PostgresServer>
{
    protected override string Postgres { get; } = postgres.NewDatabase();

    protected override async Task<bool> IndexHoldsAsync(string word)
    {
        using var database = Database.OpenForReading("", Postgres);
        await using var connection = await database.ConnectAsync(default);
        await connection.ExecuteAsync("CHECKPOINT");
        var file = await connection.ScalarAsync(
            "SELECT pg_read_binary_file(pg_relation_filepath('embers_words_index'), 0, 1 << 26, true)");
        return file is not byte[] bytes || bytes.AsSpan().IndexOf(System.Text.Encoding.UTF8.GetBytes(word)) >= 0;
    }
}

/// <summary>Searching, listing and tidying across players, which each database does in its own way.</summary>
public abstract class SearchTests : IAsyncLifetime
{
    private readonly FakeTimeProvider _clock = new(new DateTimeOffset(2026, 3, 1, 18, 0, 0, TimeSpan.Zero));

    protected TestServer Server { get; private set; }

    protected abstract string Postgres { get; }

    private string[] Options => Postgres is null ? [] : ["--postgres", Postgres];

    public async Task InitializeAsync() => Server = await TestServer.StartAsync(_clock, "", Options);

    public Task DisposeAsync() => Server.DisposeAsync();

    [Fact]
    public async Task Text_is_found_in_any_script_case_and_accent_and_nothing_is_an_operator()
    {
        string[] texts =
        [
            "The key is under the anvil.", "钥匙在铁砧下面", "Crème brûlée für Zoë, Straße", "Ключ под наковальней", "열쇠는 모루 아래에",
            "He said \"run\" AND NOT hide: 100% (sure)*", "It’s on 🔥", "Wave 1", "Wave 12",
        ];
        foreach (var (number, text) in texts.Index())
        {
            await Server.Embers.ExecuteAsync(
                new OpenMessage(Audience.Player($"{number}"), Message.FromMarkup("{t}", null, ("t", text))));
        }

        var expected = new Dictionary<string, string>
        {
            ["UNDER the anv"] = "0",
            ["anvil under"] = "",
            ["anvil OR wave"] = "",
            ["anv*"] = "",
            ["铁砧"] = "1",
            ["砧"] = "1",
            ["砧铁"] = "",
            ["creme BRULEE"] = "2",
            ["Zoe\u0308"] = "2",
            ["strasse"] = "2",
            ["КЛЮЧ"] = "3",
            ["열쇠"] = "4",
            ["\"run\" AND NOT"] = "5",
            ["%"] = "5",
            ["\""] = "5",
            ["(sure)*"] = "5",
            ["1%"] = "",
            ["it's"] = "6",
            ["🔥"] = "6",
            ["wave 1"] = "7",
            ["wave"] = "8 7",
            ["'; -- \\ :* & !"] = "",
            ["a\0b"] = "",
            ["\u0301"] = "",
        };
        foreach (var (text, players) in expected)
        {
            Assert.Equal((text, players), (text, string.Join(' ', (await HitsAsync(text)).Select(hit => hit["player"]))));
        }

        (await Server.AskAsync("GET v1/search?text=")).IsProblem(400, "text");
        (await Server.AskAsync("GET v1/search?text=a&after=x")).IsProblem(400, "next");
    }

    [Fact]
    public async Task Hits_come_newest_first_in_pages_with_what_became_of_each()
    {
        var talk = Server.Embers.Player("alice").Channel("talk");
        await Server.SendAsync("alice", "Gate ran out", 20, "ran");
        static QueuedMessage Question(string id) => new(Message.FromMarkup($"Gate {id}<choice id=go>Go</choice>"), id);
        await talk.EnqueueAsync([[Question("a")], [Question("b")], [Question("c")]]);
        _clock.Advance(TimeSpan.FromMinutes(5));
        (await Server.Embers.ExecuteAsync(new AnswerMessage("alice", "a", "go"))).EnsureAccepted();
        await Server.Embers.ExecuteAsync(new ClearQueue(Audience.Player("alice"), "talk"));
        await Server.SendAsync("bob", "Find the smith", id: "quest");
        await Server.Embers.ExecuteAsync(new UpdateMessage(Audience.Player("bob"), "quest", Message.FromMarkup("Open the gate")));

        var hits = await AllAsync("v1/search?text=gate&limit=2", "hits");

        Assert.Equal(
            ["quest showing", "a answered", "b showing", "c dropped", "ran expired"],
            hits.Select(hit => $"{hit["id"]} {hit["outcome"] ?? hit["state"]}"));
        Assert.Equal("bob Open the gate 2026-03-01T18:05:00Z", $"{hits[0]["player"]} {hits[0]["text"]} {hits[0]["at"]}");
        Assert.Single(await HitsAsync("gate", "&from=1m"));
        Assert.Equal(4, (await HitsAsync("gate", "&to=2026-03-01T18:00:00Z")).Count);
        Assert.Equal(6, (await Server.Cli.RunAsync("search", "gate")).Succeeded().Lines.Length);
        await Server.StopAsync();
        Assert.Contains("answered: go", (await Server.Cli.RunAsync(["search", "gate a", .. Options])).Succeeded().Out);
    }

    [Fact]
    public async Task A_huds_numbers_add_nothing_to_the_index_and_its_words_are_found()
    {
        var alice = Audience.Player("alice");
        await Server.Embers.ExecuteAsync(
            new OpenMessage(alice, Message.FromMarkup("{goal} {n}", null, ("goal", "Rest"), ("n", "0")), "hud"));
        for (var second = 0; second < 10; second++, _clock.Advance(TimeSpan.FromSeconds(1)))
        {
            await Task.WhenAll(Enumerable.Range(1, 70).Select(n =>
                Server.Embers.ExecuteAsync(new ChangeArguments(alice, "hud", [("n", $"{n} m")]))));
        }

        await Server.Embers.ExecuteAsync(new ChangeArguments(alice, "hud", [("goal", "Find the smith")]));
        await Server.Embers.Player("alice").CloseAsync("hud");

        Assert.Equal("Find the smith 70 m", (string)Assert.Single(await HitsAsync("smith"))["text"]);
        Assert.Equal("closed", (string)Assert.Single(await HitsAsync("rest"))["outcome"]);
        using var database = Database.OpenForReading(Server.Data, Postgres);
        await using var connection = await database.ConnectAsync(default);
        Assert.Equal(2L, await connection.ScalarAsync("SELECT count(*) FROM embers_words"));
    }

    [Fact]
    public async Task A_groups_hit_names_those_who_had_it_on_screen_with_a_viewer()
    {
        var viewers = new List<RawViewer>();
        foreach (var player in new[] { "saw", "left", "outsider", "late" })
        {
            viewers.Add(await RawViewer.ConnectAsync(Server, await Server.TokenAsync(player)));
            await viewers[^1].SeesAsync("");
        }

        await JoinAsync("raid", "saw", "left", "offline");
        await Server.Embers.Player("left").LeaveAsync("raid");
        _clock.Advance(TimeSpan.FromSeconds(1));
        await Server.Embers.Group("raid").SendAsync("call", Message.FromMarkup("To the gate", 100));
        await Server.Embers.Group("all").SendAsync("news", Message.FromMarkup("The gate is open", 100));
        _clock.Advance(TimeSpan.FromSeconds(1));
        await JoinAsync("raid", "late");
        _clock.Advance(TimeSpan.FromSeconds(10));
        await JoinAsync("raid", "outsider");

        var hits = await HitsAsync("gate");

        Assert.Equal(
            ["all: late left outsider saw", "raid: late saw"], hits.Select(hit => $"{hit["group"]}: {Words(hit["seenBy"])}"));
        Assert.Equal("late saw", Words(await AllAsync("v1/groups/raid/messages/call/story?limit=1", "seenBy")));
        Assert.Equal("notAMember", (string)(await Server.AskAsync("GET v1/players/left/messages/call/story")).Is(200)["outcome"]);
        Assert.Equal(
            "To the gate", (string)(await Server.AskAsync("GET v1/groups/raid/screen?at=10s")).Is(200)["messages"][0]["text"]);
        Assert.Equal(2, (await Server.AskAsync("GET v1/groups/raid/events")).Is(200)["events"].AsArray().Count);
        viewers.ForEach(viewer => viewer.Dispose());
    }

    [Fact]
    public async Task The_index_follows_erase_and_prune_and_keeps_pruned_members()
    {
        await JoinAsync("guild", "alice", "bob");
        await Server.SendAsync("bob", "An old word", 20);
        _clock.Advance(TimeSpan.FromDays(2));
        await Server.SendAsync("alice", "Xylophonist quagmire");
        await Server.Embers.Player("alice").Channel("talk").EnqueueAsync([[new(Message.FromMarkup("Xylophonist again"))]]);
        await Server.SendAsync("bob", "A new word");
        Assert.Equal(2, (await HitsAsync("xylophonist")).Count);
        Assert.True(await IndexHoldsAsync("ylophonist"));

        (await Server.AskAsync("DELETE v1/players/alice")).Is(204);
        (await Server.Cli.RunAsync(["prune", "--before", "1d", "--yes", .. Options])).Succeeded();

        Assert.Empty(await HitsAsync("xylophonist"));
        Assert.Equal("A new word", (string)Assert.Single(await HitsAsync("word"))["text"]);
        Assert.Equal("bob", Words(await AllAsync("v1/groups/guild/members?", "members")));
        Assert.Equal("bob", (string)Assert.Single(await AllAsync("v1/players?", "players"))["id"]);
        await Wait.Until(async () => !await IndexHoldsAsync("ylophonist"));
    }

    [Fact]
    public async Task Players_are_listed_newest_first_and_groups_are_listed_and_ended()
    {
        await Task.WhenAll(Enumerable.Range(0, 50).Select(number => Server.SendAsync($"h{number}", "First", 100)));
        await Task.WhenAll(Enumerable.Range(0, 200).Select(number => Server.SendAsync($"user{number}", "Second")));
        _clock.Advance(TimeSpan.FromMinutes(1));
        var players = (await AllAsync("v1/players?limit=70", "players")).ConvertAll(player => (string)player["id"]);
        Assert.Equal(250, players.Distinct().Count());
        Assert.Equal(new string('u', 200) + new string('h', 50), string.Concat(players.Select(id => id[0])));
        var inConsole = (await Server.AskAsync("GET console/api/players")).Is(200)["rows"].AsArray();
        Assert.Equal(players[..50], inConsole.Select(row => (string)row["id"]));

        await Task.WhenAll(Enumerable.Range(0, 64).Select(match => JoinAsync($"match{match}", "alice")));
        await JoinAsync("match0", "bob");
        await Server.Embers.Group("match0").SendAsync(Message.FromMarkup("Score"));
        (await Server.AskAsync("PUT v1/groups/match64/members/alice")).Is(409);
        Assert.Equal(64, (await AllAsync("v1/players/alice/groups?limit=30", "groups")).Count);
        Assert.Equal("alice bob", Words(await AllAsync("v1/groups/match0/members?limit=1", "members")));

        (await Server.AskAsync("DELETE v1/groups/match0", null, "Idempotency-Key: end")).Is(204);

        (await Server.AskAsync("PUT v1/groups/match64/members/alice")).Is(204);
        _clock.Advance(TimeSpan.FromSeconds(1));
        await JoinAsync("match0", "carol");
        (await Server.AskAsync("DELETE v1/groups/match0", null, "Idempotency-Key: end")).Is(204);
        Assert.Equal("carol", Words(await AllAsync("v1/groups/match0/members?", "members")));
        Assert.Equal("", await Server.ShownAsync("carol"));
        (await Server.AskAsync("DELETE v1/groups/all")).IsProblem(400, "cannot be ended");
        (await Server.AskAsync("DELETE v1/groups/members")).Is(400);
        (await Server.AskAsync("GET v1/players?after=%21")).IsProblem(400, "next");
    }

    protected abstract Task<bool> IndexHoldsAsync(string word);

    private static string Words(JsonNode array) => Words([.. array.AsArray()]);

    private static string Words(List<JsonNode> items) => string.Join(' ', items);

    private async Task JoinAsync(string group, params string[] players)
    {
        foreach (var player in players)
        {
            (await Server.Embers.Player(player).JoinAsync(group)).EnsureAccepted();
        }
    }

    private Task<List<JsonNode>> HitsAsync(string text, string more = "") =>
        AllAsync($"v1/search?text={Uri.EscapeDataString(text)}{more}", "hits");

    private async Task<List<JsonNode>> AllAsync(string route, string field)
    {
        List<JsonNode> all = [];
        var after = "";
        while (after is not null)
        {
            var page = (await Server.AskAsync($"GET {route}&after={after}")).Is(200);
            if ((bool?)page["behind"] != true)
            {
                all.AddRange(page[field].AsArray());
                after = (string)page["next"];
            }
        }

        return all;
    }
}
