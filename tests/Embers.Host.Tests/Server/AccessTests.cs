using System.Text.RegularExpressions;
using Embers.Actors;
using Embers.Render;
using Embers.Text;

namespace Embers.Host.Tests;

public sealed class AccessTests(TestServer server) : IClassFixture<TestServer>
{
    [Fact]
    public async Task Every_route_under_v1_and_the_metrics_need_the_key()
    {
        var paths = (await server.AskAsync("GET openapi/v1.json")).Is(200)["paths"].AsObject();
        var token = await server.TokenAsync("alice");
        var requests = paths
            .Where(path => path.Key.StartsWith("/v1/", StringComparison.Ordinal) && path.Key != "/v1/view")
            .SelectMany(path =>
                path.Value.AsObject()
                    .Select(verb => $"{verb.Key.ToUpperInvariant()} {Regex.Replace(path.Key[1..], "{.*?}", "alice")}"))
            .Concat(["GET metrics", "GET v1/unknown", "GET V1/players/alice/screen"])
            .ToArray();

        Assert.Contains("POST v1/players/alice/tokens", requests);
        foreach (var request in requests)
        {
            (await server.AskAsync(request, null, "Authorization: ")).IsProblem(401, "no key");
            (await server.AskAsync(request, null, $"Authorization: Bearer {server.Key[..^1]}")).IsProblem(401, "key is wrong");
            if (!Regex.IsMatch(request, "^(GET|POST) v1/assets"))
            {
                (await server.AskAsync(request, null, $"Authorization: Bearer {token}")).IsProblem(401, "viewer's token");
            }
        }
    }

    [Theory]
    [InlineData("healthz")]
    [InlineData("readyz")]
    [InlineData("openapi/v1.json")]
    public async Task Health_and_the_description_need_no_key(string route) =>
        (await server.AskAsync($"GET {route}", null, "Authorization: ")).Is(200);

    [Fact]
    public async Task A_view_takes_only_a_live_token_that_this_server_signed_for_that_player()
    {
        Task<Answer> ViewAsync(string token, string player = "alice") =>
            server.AskAsync($"GET v1/view?player={player}", null, $"Authorization: Bearer {token}");
        var ours = new ViewerTokens(new ServerKey(server.Key));
        var tomorrow = DateTimeOffset.UtcNow.AddDays(1);
        var alices = ours.Make("alice", tomorrow);

        (await server.AskAsync("GET v1/view", null, "Authorization: ")).IsProblem(401, "no token");
        (await ViewAsync(server.Key)).IsProblem(401, "not a viewer's token");
        (await ViewAsync(new ViewerTokens(new ServerKey("another")).Make("alice", tomorrow))).IsProblem(
            401,
            "not a viewer's token");
        (await ViewAsync(alices[..40] + ours.Make("bob", tomorrow)[40..], "bob")).IsProblem(401, "not a viewer's token");
        (await ViewAsync(ours.Make("alice", tomorrow.AddDays(-2)))).IsProblem(401, "expired");
        (await ViewAsync(alices, "bob")).IsProblem(403, "another player");
        (await ViewAsync(alices)).IsProblem(400, "WebSocket");
    }

    [Fact]
    public async Task A_viewer_with_another_players_token_is_told_so_and_does_not_try_again()
    {
        using var viewer = new ViewerConnection(server.Url, _ => server.TokenAsync("bob")) { Player = "alice" };

        var refusal = await Assert.ThrowsAsync<EmbersException>(() => viewer.RunAsync(_ => Assert.Fail("It got a screen.")));

        Assert.Equal("The token is for another player.", refusal.Message);
    }

    [Fact]
    public async Task A_client_with_a_wrong_key_is_refused_without_retrying()
    {
        using var embers = new HttpEmbers(server.Url, "wrong") { GiveUpAfter = TimeSpan.FromHours(1) };

        Reply[] replies =
        [
            await embers.Player("alice").CloseAllAsync(),
            (await Assert.ThrowsAsync<RefusedException>(() => embers.GetScreenAsync("alice"))).Refusal,
            (await Assert.ThrowsAsync<RefusedException>(async () => await embers.WatchAsync("alice").FirstAsync())).Refusal,
        ];

        Assert.All(replies, reply => Assert.Equal(RefusalReason.Unauthorized, Assert.IsType<Refused>(reply).Reason));
    }

    [Fact]
    public void The_key_is_readable_by_its_owner_alone() =>
        Assert.True(
            OperatingSystem.IsWindows()
                || File.GetUnixFileMode(ServerKey.PathIn(server.Data)) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));

    [Fact]
    public async Task The_token_command_prints_a_token_that_opens_the_screen()
    {
        var token = (await server.Cli.RunAsync("token", "Sir Zoë", "--seconds", "600")).Succeeded().Lines.Single();

        using var viewer = await RawViewer.ConnectAsync(server, token);

        var greeting = Greeting.Read(await viewer.NextAsync(PacketType.Greeting));
        Assert.Equal("Sir Zoë", greeting.Player);
        Assert.InRange((greeting.TokenExpiresAt - greeting.Now).TotalSeconds, 400, 600);
    }

    [Fact]
    public async Task A_token_can_be_made_from_the_key_with_no_server_running()
    {
        using var cli = new InProcess();
        Assert.Contains("no key", (await cli.RunAsync("token", "alice")).FailedWith(1));

        cli.Variables["EMBERS_KEY"] = server.Key;
        using var viewer = await RawViewer.ConnectAsync(
            server,
            (await cli.RunAsync("token", "alice")).Succeeded().Lines.Single());

        Assert.Equal("alice", Greeting.Read(await viewer.NextAsync(PacketType.Greeting)).Player);
    }
}
