using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Embers.Host.Tests;

public sealed class RouteTableTests(TestServer server) : IClassFixture<TestServer>
{
    private static readonly string[] Callers = ["nobody", "viewer", "read", "send", "admin"];

    // Who is let in, and to what. {a} stands for players/{id} and for groups/{id}.
    private static readonly Dictionary<string, string> Table = new()
    {
        ["nobody viewer read send admin"] = """
            GET /, GET /console/{file}, GET /openapi/{documentName}.json, GET /healthz, HEAD /healthz, GET /readyz, HEAD /readyz,
            GET /embers.js, GET /view, GET /viewer/{file}
            """,
        ["viewer"] = "GET /v1/view, CONNECT /v1/view",
        ["viewer read admin"] = "GET /v1/assets, GET /v1/assets/files/{file}, POST /v1/assets/coverage, "
            + "GET /v1/assets/fonts/{file}, POST /v1/assets/fonts/{file}, POST /v1/assets/lines",
        ["read admin"] = """
            GET /metrics, GET /v1/cluster, GET /v1/search, GET /v1/players, GET /v1/groups,
            GET /v1/{a}/screen, GET /v1/{a}/frame.png, GET /v1/{a}/events, GET /v1/{a}/messages/{message}/story,
            GET /v1/players/{id}/screens, GET /v1/players/{id}/sessions, GET /v1/players/{id}/export,
            GET /v1/players/{id}/replay.html, GET /v1/players/{id}/groups, GET /v1/groups/{id}/members,
            GET /console/api/clock, GET /console/api/players, GET /console/api/groups, GET /console/api/seen-by,
            GET /console/api/summary, GET /console/api/timeline, GET /console/api/moment, GET /console/api/detail,
            GET /console/api/message, GET /console/api/search, GET /console/api/stage, GET /console/api/screens,
            GET /console/api/step, GET /console/api/sighting, GET /console/api/erasures, GET /console/api/languages,
            GET /console/api/effects, POST /console/api/check, POST /console/api/preview
            """,
        ["read send admin"] = """
            GET /v1/feed, GET /v1/{a}/messages/{message}/outcome, GET /v1/{a}/channels, GET /v1/{a}/channels/{name},
            GET /v1/{a}/channels/{name}/checkpoint, GET /v1/labels/{label}
            """,
        ["send admin"] = """
            POST /v1/commands, POST /v1/{a}/packets, POST /v1/{a}/messages, DELETE /v1/{a}/messages,
            PUT /v1/{a}/messages/{message}, PATCH /v1/{a}/messages/{message}, DELETE /v1/{a}/messages/{message},
            POST /v1/{a}/channels/{name}/steps, POST /v1/{a}/channels/{name}/pause, POST /v1/{a}/channels/{name}/resume,
            DELETE /v1/{a}/channels/{name}, DELETE /v1/{a}/channels,
            POST /v1/players/{id}/answers, POST /v1/players/{id}/reveals, POST /v1/players/{id}/tokens,
            DELETE /v1/players/{id}/tokens, PUT /v1/groups/{id}/members/{player}, DELETE /v1/groups/{id}/members/{player},
            DELETE /v1/groups/{id}, DELETE /v1/{a}/channels/{name}/checkpoint, DELETE /v1/labels/{label}
            """,
        ["admin"] = "DELETE /v1/players/{id}, GET /v1/keys, POST /v1/keys, DELETE /v1/keys/{name}",
    };

    private static IEnumerable<(string Route, string[] Admitted)> Routes => Table.SelectMany(row => row.Value
        .Split(',', StringSplitOptions.TrimEntries)
        .SelectMany(route => new[] { route.Replace("{a}", "players/{id}"), route.Replace("{a}", "groups/{id}") }.Distinct())
        .Select(route => (route, row.Key.Split(' '))));

    [Fact]
    public async Task Every_route_is_in_the_table()
    {
        var mapped = await MappedAsync();
        var listed = Routes.Select(each => each.Route).ToList();

        Assert.Equal("", string.Join(", ", mapped.Except(listed)));
        Assert.Equal("", string.Join(", ", listed.Except(mapped)));
    }

    [Fact]
    public async Task Each_route_lets_in_just_those_whom_the_table_names()
    {
        var secrets = new Dictionary<string, string> { ["nobody"] = null, ["viewer"] = await server.TokenAsync("someone else") };
        foreach (var scope in Callers[2..])
        {
            secrets[scope] = await server.NewKeyAsync(scope, scope);
        }

        // A CONNECT needs HTTP/2, and has a test of its own.
        List<string> wrong = [];
        foreach (var (route, admitted) in Routes.Where(each => !each.Route.StartsWith("CONNECT", StringComparison.Ordinal)))
        {
            foreach (var caller in Callers)
            {
                var status = await StatusAsync(route, secrets[caller]);
                var refusal = caller is "nobody" or "viewer" || admitted is ["viewer"] ? 401 : 403;
                if (admitted.Contains(caller) ? status is 401 or 403 or 500 : status != refusal)
                {
                    wrong.Add($"{route} gave {status} to {caller}");
                }
            }
        }

        Assert.Equal("", string.Join('\n', wrong));
    }

    private static async Task<List<string>> MappedAsync()
    {
        List<string> routes = [];
        var verb = new Verb("routes", "").Runs(async run =>
        {
            await using var app = EmbersServer.Build(run, listen: null, postgres: null, cluster: null);
            var endpoints = app.Services.GetRequiredService<ServerApp>().Routes();
            routes.AddRange(endpoints.SelectMany(endpoint =>
                (endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET"])
                    .Select(method => $"{method} /{Regex.Replace(endpoint.RoutePattern.RawText.Trim('/'), @":\w+", "")}")));
            return ExitCode.Done;
        });
        using var folders = new InProcess();
        var terminal = new Terminal(TextReader.Null, TextWriter.Null, TextWriter.Null) { Variable = _ => null };
        Assert.Equal(0, await Cli.RunAsync([verb], ["routes", "--data", folders.Data, "--config", folders.Config], terminal));
        return routes;
    }

    private async Task<int> StatusAsync(string route, string secret)
    {
        var words = route.Split(' ');
        var path = Regex.Replace(words[1][1..].Replace("{documentName}", "v1"), "{.*?}", "7");
        using var request = new HttpRequestMessage(new HttpMethod(words[0]), path);
        request.Headers.TryAddWithoutValidation("Authorization", secret is null ? "" : $"Bearer {secret}");
        using var response = await server.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        return (int)response.StatusCode;
    }
}
