using System.Net;
using Embers.Actors;
using Embers.Actors.Tests;
using Embers.Host.Tests;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Npgsql;

namespace Embers.Cluster.Tests;

/// <summary>The real program on a real PostgreSQL.</summary>
[Collection(SharedPostgres.Name)]
public sealed class UpkeepCommandTests(PostgresServer postgres) : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_damaged_log_of_format_1_is_verified_as_it_is_and_upgraded_only_by_its_repair()
    {
        var connection = postgres.NewDatabase();
        using var sample = new Scratch();
        FirstFormatLog.Place(sample.Path);
        FirstFormatLog.CopyToPostgres(sample.Path, connection);
        await using var sql = new NpgsqlConnection(connection);
        await sql.OpenAsync();
        await sql.ExecuteAsync("DELETE FROM embers_journal WHERE persistence_id = 'player/alice' AND sequence_number = 5");

        var verified = await RunAsync("verify", "--postgres", connection);
        var unasked = await RunAsync("repair", "--postgres", connection);
        Assert.Equal("1", await sql.ScalarAsync("SELECT value FROM embers_meta WHERE name = 'format'"));
        var repaired = await RunAsync("repair", "--postgres", connection, "--yes");

        Assert.Equal((1, "Event 5 of player/alice is missing."), (verified.ExitCode, verified.Lines[0]));
        Assert.Equal((1, true), (unasked.ExitCode, unasked.Error.Contains("Nothing was changed")));
        Assert.Equal("Mended 1 log. The event log is whole.", repaired.Succeeded().Lines[^1]);
        await using var engine = await EmbersEngine.StartAsync(new() { Postgres = connection });
        (await engine.Player("alice").UpdateAsync("hud", Message.FromMarkup("mended"))).EnsureAccepted();
        Assert.Contains("mended", ScreenWatch.Texts(await engine.GetScreenAsync("alice")));
    }

    [Fact]
    public async Task A_server_on_a_read_only_database_is_not_ready_leaves_no_viewer_hanging_and_recovers()
    {
        var connection = postgres.NewDatabase();
        var name = new NpgsqlConnectionStringBuilder(connection).Database;
        using var server = EmbersProcess.Start(_folder.Path, Serve(connection));
        using var embers = await ConnectAsync(server);
        using var http = new HttpClient { BaseAddress = embers.Server };
        async Task<bool> AnswersAsync(HttpStatusCode status) =>
            (await http.SendAsync(new HttpRequestMessage(HttpMethod.Head, "readyz"))).StatusCode == status;
        await SendAsync(embers, "one");
        Assert.True(await AnswersAsync(HttpStatusCode.OK));

        postgres.Execute(
            $"ALTER DATABASE {name} SET default_transaction_read_only = on",
            $"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'");

        await Wait.Until(async () => (await (await http.GetAsync("readyz")).Content.ReadAsStringAsync()).Contains("read-only"));
        Assert.True(await AnswersAsync(HttpStatusCode.ServiceUnavailable));
        using var socket = new System.Net.WebSockets.ClientWebSocket();
        var token = (await embers.CreateViewerTokenAsync("alice")).Token;
        await socket.ConnectAsync(new Uri($"ws://{embers.Server.Authority}/v1/view?token={token}"), default);
        await ScreenOrRetryAsync(socket).WaitAsync(Wait.Limit);

        postgres.Execute($"ALTER DATABASE {name} RESET default_transaction_read_only");
        await Wait.Until(() => AnswersAsync(HttpStatusCode.OK));
        await SendAsync(embers, "two");
    }

    private static async Task ScreenOrRetryAsync(System.Net.WebSockets.ClientWebSocket socket)
    {
        var buffer = new byte[4096];
        while (socket.CloseStatus is null && buffer.AsSpan().IndexOf("one"u8) < 0)
        {
            await socket.ReceiveAsync(buffer, default);
        }

        Assert.Contains((int?)socket.CloseStatus, new int?[] { null, 1013 });
    }

    private static string[] Serve(string connection) =>
        ["serve", "--listen", "http://127.0.0.1:0", "--key", ClusterNode.Key, "--postgres", connection];

    private static async Task<HttpEmbers> ConnectAsync(EmbersProcess server) =>
        new(new Uri((await server.WaitForLineAsync("is listening")).Split(' ')[^1]), ClusterNode.Key)
        {
            GiveUpAfter = TimeSpan.Zero,
        };

    private static async Task SendAsync(IEmbers embers, string text) =>
        (await embers.Group("all").SendAsync(Message.FromMarkup(text))).EnsureAccepted();

    private Task<CommandResult> RunAsync(params string[] args) => EmbersProcess.RunAsync(_folder.Path, args);
}
