using System.Text.Json.Nodes;
using Embers.Text;

namespace Embers.Host.Tests;

public sealed class ReplySchemaTests(TestServer server) : IClassFixture<TestServer>
{
    private const string Steps = """
        {"label":"talk","checkpoint":"{}","steps":[
          [{"id":"ask","markup":"Well, {name}? <choice id=yes>Yes</choice>","args":{"name":"Alice"}}],
          [{"id":"then","markup":"<wave speed=x>Well then","durationTicks":1000}],
          [{"id":"last","markup":"Last"}]]}
        """;

    private static readonly string[] Audiences = ["players/alice", "groups/raid"];

    private static readonly string[] ReadsOfAnAudience =
    [
        "screen", "events", "channels", "channels/smith", "channels/idle", "channels/smith/checkpoint", "messages/none/outcome",
        "messages/ask/outcome", "messages/last/outcome", "messages/ask/story", "messages/last/story", "messages/hud/story",
    ];

    private static readonly string[] OtherReads =
    [
        "healthz", "readyz", "v1/feed", "v1/search?text=Well", "v1/players", "v1/groups", "v1/keys", "v1/cluster",
        "v1/players/alice/sessions", "v1/players/alice/groups", "v1/groups/raid/members", "v1/assets", "v1/labels/talk",
    ];

    private readonly List<string> _faults = [];
    private ReplySchemas _schemas;

    [Fact]
    public async Task Every_reply_matches_its_schema_before_and_after_an_answer()
    {
        _schemas = new ReplySchemas((await server.AskAsync("GET openapi/v1.json")).Text);
        await CheckAsync("POST v1/keys", """{"name":"support","scope":"read"}""");
        await CheckAsync("POST v1/players/alice/tokens");
        await CheckAsync("POST v1/assets/coverage", """{"blocks":[0]}""");
        await CheckAsync("POST v1/assets/lines", """{"language":"de","keys":["a"]}""");
        await CheckAsync($"GET v1/assets/fonts/{(await server.AskAsync("GET v1/assets")).Is(200)["defaultFont"]}");
        await CheckAsync("POST v1/commands", """
            {"commands":[{"type":"join","player":"alice","group":"raid"},{"type":"send","players":["bob"],"markup":"<b x>"},
              {"type":"queue","player":"bob","channel":"c","steps":[[{"markup":"Hi"}]]},{"type":"close","player":"bob"}]}
            """);
        foreach (var audience in Audiences)
        {
            await CheckAsync($"POST v1/{audience}/messages", """{"id":"hud","markup":"{hp}","args":{"hp":9},"extra":1}""");
            await CheckAsync($"PUT v1/{audience}/messages/hud", """{"markup":"Health {hp}","args":{"hp":8}}""");
            await CheckAsync($"PATCH v1/{audience}/messages/hud", """{"args":{"hp":7}}""");
            await CheckAsync($"POST v1/{audience}/channels/smith/steps", Steps);
            await CheckAsync($"POST v1/{audience}/packets", PacketCodec.Write(new CloseMessagePacket("hud")));
        }

        await using (new ScreenWatch(server.Embers, "alice"))
        {
            await ReadEverythingAsync();
            (await server.AskAsync("POST v1/players/alice/answers", """{"id":"ask","choice":"yes","group":"raid"}""")).Is(204);
            (await server.AskAsync("POST v1/players/alice/answers", """{"id":"ask","choice":"yes"}""")).Is(204);
            (await server.AskAsync("POST v1/players/alice/channels/smith/pause")).Is(204);
            (await server.AskAsync("DELETE v1/groups/raid/messages")).Is(204);
        }

        await ReadEverythingAsync();
        await CheckAsync("DELETE v1/labels/talk");
        await CheckAsync("POST v1/players/alice/messages", """{"id":"ask","markup":"Else?<prompt/>","once":true}""");

        Assert.Equal("", string.Join('\n', _faults));
        Assert.Equal("cluster", string.Join(", ", _schemas.Unchecked));
        var players = await server.AskAsync("GET v1/players");
        Assert.NotEmpty(_schemas.FaultsOf("GET v1/groups", players));
    }

    [Fact]
    public async Task Every_enum_is_a_string_and_every_optional_field_of_a_command_is_nullable()
    {
        static IEnumerable<JsonObject> Within(JsonNode node) => node switch
        {
            JsonObject fields => fields.SelectMany(field => Within(field.Value)).Append(fields),
            JsonArray items => items.SelectMany(Within),
            _ => [],
        };

        var schemas = (await server.AskAsync("GET openapi/v1.json")).Is(200)["components"]["schemas"];
        var enums = Within(schemas).Where(schema => schema["enum"] is JsonArray).ToList();
        var optional =
            from name in schemas.AsObject().Select(schema => schema.Key)
            where name.EndsWith("Command", StringComparison.Ordinal) || name is "MessageBody" or "StepsBody" or "AnswerBody"
            from body in Within(schemas[name])
            from field in body["properties"]?.AsObject() ?? []
            where body["required"]?.AsArray().Any(each => (string)each == field.Key) != true
            select field.Value["type"] ?? field.Value["oneOf"];

        Assert.True(enums.Count > 5 && optional.Count() > 50);
        Assert.All(enums, schema => Assert.Equal("string", (string)schema["type"]));
        Assert.All(enums, schema => Assert.DoesNotContain(null, schema["enum"].AsArray()));
        Assert.All(optional, type => Assert.Contains("\"null\"", type.ToJsonString()));
    }

    [Fact]
    public async Task An_instant_that_a_client_left_at_its_default_does_not_drop_the_steps()
    {
        var steps =
            """{"steps":[[{"markup":"Kept"}]],"notBefore":"0001-01-01T00:00:00+00:00","notAfter":"0001-01-01T00:00:00Z"}""";

        (await server.AskAsync("POST v1/players/carol/channels/smith/steps", steps)).Is(201);

        Assert.Equal("Kept", await server.ShownAsync("carol"));
    }

    private async Task ReadEverythingAsync()
    {
        var reads = Audiences.SelectMany(audience => ReadsOfAnAudience.Select(read => $"v1/{audience}/{read}"));
        foreach (var read in reads.Concat(OtherReads))
        {
            await CheckAsync($"GET {read}");
        }
    }

    private async Task CheckAsync(string request, object body = null) =>
        _faults.AddRange(_schemas.FaultsOf(request, await server.AskAsync(request, body)));
}
