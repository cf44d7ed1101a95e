using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Embers.Testing;

namespace Embers.Host.Tests;

public sealed class AssetRouteTests
{
    private const string Game = "https://game.example";

    [Fact]
    public async Task A_viewers_token_fetches_pack_files_and_pieces_of_fonts_and_nothing_else()
    {
        using var pack = new Scratch();
        pack.Write("assets/game/lang/en_us.json", """{"hello": "Hello"}""");
        pack.Write("assets/game/models/item/gem.json", "{}");
        pack.Write("assets/game/presets/secret.json", """{"effects": [{"type": "wave"}]}""");
        pack.Write("assets/game/notes.txt", "Not an asset");
        await using var server = await TestServer.StartAsync(options: ["--pack", pack.Path]);
        var asViewer = $"Authorization: Bearer {await server.TokenAsync("alice")}";
        Task<Answer> GetAsync(string route) => server.AskAsync($"GET {route}", null, asViewer);

        var answer = await GetAsync("v1/assets");
        var listing = answer.Is(200);

        var file = Assert.Single(listing["packFiles"].AsArray());
        Task<Answer> CutAsync(int face, IEnumerable<int> characters) => server.AskAsync(
            $"POST v1/assets/fonts/{listing["defaultFont"]}", JsonSerializer.Serialize(new { face, characters }), asViewer);
        Assert.Equal("{}", (await GetAsync($"v1/assets/files/{file["id"]}")).Text);
        Assert.InRange((await CutAsync(0, ['a', 'b'])).Body.Length, 500, 5000);
        (await CutAsync(0, Enumerable.Range(0, 2049))).IsProblem(400, "at most 2048");
        (await CutAsync(0, [-1])).IsProblem(400, "code points");
        (await CutAsync(1, ['a'])).IsProblem(404, "no such font");
        (await server.AskAsync("POST v1/assets/coverage", """{"blocks":[4352]}""", asViewer)).IsProblem(400, "no block");
        Assert.DoesNotContain("/usr/share", answer.Text);
        Assert.DoesNotContain(Path.GetTempPath(), answer.Text);
        string[] unlisted = ["files/secret.json", "files/notes.txt", "files/embers.key", $"files/{listing["defaultFont"]}"];
        foreach (var route in unlisted)
        {
            (await GetAsync($"v1/assets/{route}")).IsProblem(404, "no such");
        }

        string[] closed = ["v1/players/alice/screen", "v1/players/alice/events", "console/api/screens?player=alice", "metrics"];
        foreach (var route in closed)
        {
            Assert.Contains((await GetAsync(route)).Status, new[] { HttpStatusCode.Unauthorized, HttpStatusCode.Forbidden });
        }

        (await server.AskAsync("GET v1/assets", null, "Authorization: Bearer et1_forged")).Is(401);
        (await server.AskAsync("GET viewer/..%2F..%2FREADME.md")).Is(404);
        (await server.AskAsync("GET viewer/sources.sha256")).Is(404);
    }

    [Fact]
    public async Task A_file_is_downloaded_again_only_when_it_has_changed()
    {
        using var pack = new Scratch();
        var path = pack.Write("assets/game/models/item/gem.json", """{"hello": "Hello"}""");
        await using var server = await TestServer.StartAsync(options: ["--pack", pack.Path]);
        async Task<JsonNode> ListedAsync() => (await server.AskAsync("GET v1/assets")).Is(200)["packFiles"][0];
        var listed = await ListedAsync();
        var route = $"v1/assets/files/{listed["id"]}";
        using var first = await server.Http.GetAsync(route);
        var ifChanged = $"If-None-Match: {first.Headers.ETag}";

        (await server.AskAsync($"GET {route}", null, ifChanged)).Is(304);
        File.WriteAllText(path, """{"hello": "Well met"}""");
        await Wait.Until(async () => (await server.AskAsync($"GET {route}", null, ifChanged)).Text.Contains("Well met"));

        Assert.NotEqual((string)listed["version"], (string)(await ListedAsync())["version"]);
    }

    [Theory]
    [InlineData("[\"https://GAME.example:443/\", \"http://localhost:3000\"]", 200)]
    [InlineData("\"*\"", 200)]
    [InlineData("[\"http://game.example\"]", 403)]
    [InlineData("[]", 403)]
    public async Task Another_origin_is_allowed_by_a_setting_and_only_for_assets(string setting, int status)
    {
        await using var server = await TestServer.StartAsync(settings: $"embers.server.allowed-origins = {setting}");
        server.Http.DefaultRequestHeaders.Add("Origin", Game);

        using var assets = await server.Http.GetAsync("v1/assets");
        using var screen = await server.Http.GetAsync("v1/players/alice/screen");

        Assert.Equal(status, (int)assets.StatusCode);
        Assert.False(screen.Headers.Contains("Access-Control-Allow-Origin"));
    }

    [Fact]
    public async Task What_is_not_an_origin_is_named()
    {
        using var cli = new InProcess();
        cli.Folder.Write("config/embers.conf", $"embers.server.allowed-origins = [\"{Game}/play\"]");

        var result = await cli.RunAsync("serve", "--listen", "http://127.0.0.1:0");

        Assert.Contains($"'{Game}/play'. An origin is", result.FailedWith(1));
    }
}
