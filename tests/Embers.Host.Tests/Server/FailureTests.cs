using System.Diagnostics;
using System.Net;
using Embers.Actors;
using Embers.Render;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>A real server process, and what goes wrong with one.</summary>
public sealed class FailureTests
{
    private const string Hello = """{"markup":"Hello"}""";

    [Fact]
    public async Task Killed_under_load_it_loses_nothing_repeats_nothing_and_its_viewers_come_back()
    {
        await using var server = new ServerProcess();
        await server.InitializeAsync();
        var keyed = new OpenMessage(Audience.Player("alice"), Message.FromMarkup("<wave>Long", 72_000)) { Key = "once" };
        var first = (await server.Embers.ExecuteAsync(keyed)).EnsureAccepted();
        var token = await server.TokenAsync("alice");
        using var connection = new ViewerConnection(server.Url, _ => Task.FromResult(token));
        await using var viewer = new ScreenWatch(connection.RunAsync);
        var before = (await viewer.SeesAsync("Long")).Messages.Single();

        // The server makes the ids, so a command that was applied twice would leave an id that its sender never saw.
        var acknowledged = 0;
        var isOver = false;
        var players = Enumerable.Range(0, 50).Select(number => $"sender{number}").ToArray();
        var sending = Task.WhenAll(players.Select(player => Task.Run(async () =>
        {
            var ids = new List<string>();
            for (; !Volatile.Read(ref isOver); Interlocked.Increment(ref acknowledged))
            {
                ids.Add((await server.Embers.Player(player).SendAsync(Message.FromMarkup("tick", 1))).EnsureAccepted().Id);
            }

            return ids.ToArray();
        })));
        await Wait.Until(() => acknowledged > 1000 || sending.IsCompleted);
        await server.Process.KillAsync();
        Assert.Null(RunningServer.Find(server.Data));
        var beforeRestart = acknowledged;
        await server.RestartAsync();
        await Wait.Until(() => acknowledged > beforeRestart + 500 || sending.IsCompleted);
        Volatile.Write(ref isOver, true);

        Assert.Equal(await sending, await server.OpenedAsync(players));
        Assert.Equal(first.Id, (await server.Embers.ExecuteAsync(keyed)).EnsureAccepted().Id);
        await server.SendAsync("alice", "Back");
        Assert.Equal(before, (await viewer.SeesAsync("Long Back")).Messages[0]);
    }

    [Fact]
    public async Task Asked_to_stop_it_finishes_what_it_has_accepted_and_tells_its_viewers()
    {
        await using var server = new ServerProcess();
        await server.InitializeAsync();
        using var viewer = await RawViewer.ConnectAsync(server, await server.TokenAsync("bob"));
        await viewer.SeesAsync("");
        var awake = await server.MetricAsync("embers_entities_awake");

        Task<Answer> accepted;
        using (server.StallWrites())
        {
            accepted = server.AskAsync("POST v1/players/alice/messages", Hello);
            await Wait.Until(async () => await server.MetricAsync("embers_entities_awake") > awake);
            server.Process.Signal("TERM");
            Assert.Equal((1001, "The server is stopping."), await viewer.ClosedAsync());
            Assert.False(accepted.IsCompleted);
        }

        var id = (string)(await accepted).Is(201)["id"];
        Assert.Single((await server.Process.WaitForExitAsync()).Succeeded().ErrorLines);
        Assert.Equal([[id]], await server.OpenedAsync("alice"));
    }

    [Fact]
    public async Task Twenty_thousand_players_at_once_get_successes_or_typed_refusals()
    {
        // HTTP/2 puts them all in flight on 200 connections, and a stalled disk makes sure that they meet the limit.
        await using var server = new ServerProcess
        {
            Variables = { ["Kestrel__EndpointDefaults__Protocols"] = "Http2", ["DOTNET_GCHeapHardLimit"] = null },
        };
        server.Folder.Write("config/embers.conf", "embers.limits.pending-commands = 6000");
        await server.InitializeAsync();
        using var http = new HttpClient(new SocketsHttpHandler { EnableMultipleHttp2Connections = true, UseProxy = false })
        {
            BaseAddress = server.Url,
            Timeout = Wait.Limit,
            DefaultRequestVersion = HttpVersion.Version20,
            DefaultVersionPolicy = HttpVersionPolicy.RequestVersionExact,
            DefaultRequestHeaders = { Authorization = new("Bearer", server.Key) },
        };
        var refused = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        async Task<(string Player, int Status)> SendAsync(string player)
        {
            using var response = await http.PostAsync($"v1/players/{player}/messages", new StringContent(Hello))
                .ConfigureAwait(false);
            if (response.StatusCode != HttpStatusCode.Created)
            {
                refused.TrySetResult();
                Assert.Equal(TimeSpan.FromSeconds(1), response.Headers.RetryAfter?.Delta);
            }

            return (player, (int)response.StatusCode);
        }

        Task<(string Player, int Status)[]> sending;
        using (server.StallWrites())
        {
            sending = Task.Run(() => Task.WhenAll(Enumerable.Range(0, 20_000).Select(number => SendAsync($"p{number}"))));
            await Task.WhenAny(refused.Task, sending);
        }

        var players = (await sending).ToLookup(answer => answer.Status, answer => answer.Player);
        Assert.Subset(new HashSet<int> { 201, 429, 503 }, players.Select(status => status.Key).ToHashSet());
        Assert.True(players[201].Count() < 20_000);
        Assert.All(await server.OpenedAsync(players[201]), ids => Assert.Single(ids));
        Assert.All(await server.OpenedAsync(players[429]), Assert.Empty);
        await Wait.Until(async () => (await SendAsync("afterwards")).Status == 201);

        // An open breaker fails writes, and each failed write is logged.
        Assert.Single(server.Process.ErrorLines);
    }

    [Fact]
    public async Task With_the_disk_full_nothing_is_acknowledged_and_with_room_again_it_recovers()
    {
        // A limit on the size of its files needs no privilege. With the signal ignored, a write past it fails as on a full disk.
        await using var server = new ServerProcess { Through = ["sh", "-c", "trap '' XFSZ; exec \"$@\"", "sh"] };
        await server.InitializeAsync();
        async Task LimitAsync(string bytes)
        {
            using var limit = Process.Start("prlimit", [$"--pid={server.Process.Id}", $"--fsize={bytes}:"]);
            await limit.WaitForExitAsync();
            Assert.Equal(0, limit.ExitCode);
        }

        Task<Answer> SendAsync(string id) =>
            server.AskAsync(
                "POST v1/players/alice/messages", $$"""{"markup":"{{id}}","id":"{{id}}"}""", $"Idempotency-Key: {id}");
        await using var viewer = new ScreenWatch(server.Embers, "alice");
        (await SendAsync("before")).Is(201);
        await viewer.SeesAsync("before");

        await LimitAsync("1");
        foreach (var id in new[] { "lost", "retried", "retried" })
        {
            (await SendAsync(id)).IsProblem(503, "disk");
        }

        (await server.AskAsync("GET healthz")).Is(200);
        Assert.Equal("before", await server.ShownAsync("alice"));

        await LimitAsync("unlimited");
        (await SendAsync("retried")).Is(201);
        await viewer.SeesAsync("before retried");
        Assert.DoesNotContain(viewer.All, screen => ScreenWatch.Texts(screen).Contains("lost"));
        await server.Process.KillAsync();
        Assert.Equal([["before", "retried"]], await server.OpenedAsync("alice"));
    }
}
