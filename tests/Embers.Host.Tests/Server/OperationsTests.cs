using System.Diagnostics;
using System.Text.Json;
using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

public sealed class OperationsTests
{
    [Fact]
    public async Task The_metrics_count_what_happens_and_a_broadcast_is_one_write_that_wakes_no_one()
    {
        await using var server = new ServerProcess();
        await server.InitializeAsync();
        await Task.WhenAll(Enumerable.Range(0, 20).Select(number => server.Embers.Player($"p{number}").JoinAsync("raid")));
        await server.Process.KillAsync();
        await server.RestartAsync();
        await using var viewer = new ScreenWatch(server.Embers, "p0");
        await viewer.SeesAsync("");
        var writes = await server.MetricAsync("embers_write_duration_seconds_count");

        (await server.Embers.Group("raid").SendAsync(Message.FromMarkup("Pull"))).EnsureAccepted();
        Assert.IsType<Refused>(await server.Embers.Group("raid").CloseAsync("ghost"));

        await viewer.SeesAsync("Pull");
        Assert.Equal(writes + 1, await server.MetricAsync("embers_write_duration_seconds_count"));
        Assert.Equal(2, await server.MetricAsync("embers_commands_total"));
        Assert.Equal(1, await server.MetricAsync("embers_refusals_total"));
        Assert.Equal(1, await server.MetricAsync("embers_viewers"));

        // The viewer's player, the raid, and the group all.
        Assert.Equal(3, await server.MetricAsync("embers_entities_awake"));
    }

    [Fact]
    public async Task The_OpenAPI_document_is_the_approved_one()
    {
        await using var server = await TestServer.StartAsync();
        var document = (await server.AskAsync("GET openapi/v1.json")).Is(200).AsObject();
        Assert.Equal(server.Url.ToString(), (string)document["servers"][0]["url"]);
        document.Remove("servers");
        var text = document.ToJsonString(new JsonSerializerOptions
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        }) + "\n";

        Approved.Check("docs/openapi.json", text);
    }

    [Fact]
    public async Task The_Node_example_sends_all_six_packets_and_reads_a_viewers_stream()
    {
        await using var server = await TestServer.StartAsync();
        async Task<string> RunAsync(string program, params string[] arguments)
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = Repo.File("examples/node"),
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["EMBERS_KEY"] = server.Key },
            });
            using var patience = new CancellationTokenSource(Wait.Limit);
            using var overdue = patience.Token.Register(process.Kill);
            var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            Assert.True(process.ExitCode == 0, string.Concat(output));
            return output[0];
        }

        await RunAsync("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", "--ignore-scripts");

        Assert.Equal(
            """
            Greeting: version 1, for Sir Zoë
            OpenMessage: ["hello: Welcome, <b>Zoë! 🔥"]
            UpdateMessage: ["hello: The gate opens."]
            OpenQueue: ["hello: The gate opens.","title: Chapter One","place: The Ashen Road"]
            CloseMessage: ["hello: The gate opens.","place: The Ashen Road"]
            ClearQueue: ["hello: The gate opens."]
            CloseAllMessages: []

            """,
            await RunAsync("node", "packets.js", $"http://{server.Url.Authority}", "Sir Zoë"));
    }
}
