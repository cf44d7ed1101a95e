using Embers.Testing;

namespace Embers.Cluster.Tests;

/// <summary>Every command on one data folder uses the same event log, or refuses.</summary>
[Collection(SharedPostgres.Name)]
public sealed class OneLogTests(PostgresServer postgres) : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task With_no_server_a_send_goes_to_the_database_that_reads_use()
    {
        var variables = new Dictionary<string, string> { ["EMBERS_POSTGRES"] = postgres.NewDatabase() };

        (await RunAsync(variables, "send", "alice", "forever", "Hello")).Succeeded();

        Assert.Contains("Hello", (await RunAsync(variables, "screen", "alice")).Succeeded().Out);
        Assert.Empty(Directory.GetFiles(_folder.Path, "*.db", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task Beside_a_server_on_PostgreSQL_the_folders_old_file_is_not_read()
    {
        (await RunAsync([], "send", "alice", "forever", "Stale")).Succeeded();
        string[] serve = ["serve", "--listen", "http://127.0.0.1:0", "--postgres", postgres.NewDatabase()];
        using var server = EmbersProcess.Start(_folder.Path, serve);
        await server.WaitForLineAsync("is listening");

        Assert.Contains("Set EMBERS_POSTGRES", (await RunAsync([], "screen", "alice")).FailedWith(1));
    }

    private async Task<CommandResult> RunAsync(Dictionary<string, string> variables, params string[] args)
    {
        using var process = EmbersProcess.Start(_folder.Path, args, variables);
        return await process.WaitForExitAsync();
    }
}
