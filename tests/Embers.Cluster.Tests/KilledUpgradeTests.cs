using System.Data.Common;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Embers.Actors.Tests;
using Embers.Persistence;
using Embers.Testing;
using Microsoft.Data.Sqlite;
using Npgsql;
using Xunit.Abstractions;

namespace Embers.Cluster.Tests;

/// <summary>The log is the stored sample of format 1, copied until it has a million events under scripts/chaos.</summary>
[Collection(SharedPostgres.Name)]
public sealed class KilledUpgradeTests(PostgresServer postgres, ITestOutputHelper output) : IDisposable
{
    private static readonly bool IsLong = Environment.GetEnvironmentVariable("EMBERS_CHAOS_ROUNDS") is not null;

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_log_of_the_first_release_is_whole_wherever_its_upgrade_is_killed()
    {
        var connection = postgres.NewDatabase();
        FirstFormatLog.Place(_folder["embers-data"], copies: IsLong ? 50_000 : 250);
        FirstFormatLog.CopyToPostgres(_folder["embers-data"], connection);
        var events = (await EmbersProcess.RunAsync(_folder.Path, "replay", "p3", "--json")).Succeeded().Lines;
        var at = JsonDocument.Parse(events[events.Length / 2]).RootElement.GetProperty("at").GetString();
        var screen = (await EmbersProcess.RunAsync(_folder.Path, "screen", "p3", "--json", "--at", at)).Succeeded().Out;
        Assert.Contains("\"hud\"", screen);

        foreach (var database in new[] { null, connection })
        {
            string[] where = database is null ? [] : ["--postgres", database];
            var before = await DigestAsync(database);
            await UpgradeAsync(database, where, before);

            Assert.Equal(before, await DigestAsync(database));
            var replayed = (await EmbersProcess.RunAsync(_folder.Path, ["replay", "p3", "--json", .. where])).Succeeded().Lines;
            var drawn = await EmbersProcess.RunAsync(_folder.Path, ["screen", "p3", "--json", "--at", at, .. where]);
            Assert.Equal(events, replayed);
            Assert.Equal(screen, drawn.Out);
            var verified = (await EmbersProcess.RunAsync(_folder.Path, ["verify", .. where])).Succeeded();
            output.WriteLine($"FIGURE {verified.Lines[^1]}");
        }
    }

    /// <summary>Kills a server later and later into its upgrade, until one gets through.</summary>
    private async Task UpgradeAsync(string database, string[] where, string digest)
    {
        var kills = 0;
        for (var patience = TimeSpan.Zero; ; patience = (1.6 * patience) + TimeSpan.FromMilliseconds(100))
        {
            File.Delete(_folder["embers-data/embers.lock"]);
            using var server = EmbersProcess.Start(_folder.Path, ["serve", "--listen", "http://127.0.0.1:0", .. where]);
            await Wait.Until(async () => await HasBegunAsync(database) || await IsUpgradedAsync(database));
            var clock = Stopwatch.StartNew();
            await Wait.Until(async () => clock.Elapsed >= patience || await IsUpgradedAsync(database));
            var took = clock.Elapsed;
            var peak = File.ReadLines($"/proc/{server.Id}/status")
                .FirstOrDefault(line => line.StartsWith("VmHWM", StringComparison.Ordinal));
            await server.KillAsync();
            RollBackJournal();
            await Wait.Until(async () => database is null || !await HasBegunAsync(database));
            if (await IsUpgradedAsync(database))
            {
                var name = database is null ? "SQLite" : "PostgreSQL";
                output.WriteLine(
                    $"FIGURE {name}: killed {kills} times in mid-upgrade, which then took {took.TotalSeconds:F1} s ({peak})");
                Assert.True(kills >= 2 || !IsLong, "The upgrade was hardly killed, so this proves little.");
                return;
            }

            kills++;
            Assert.Equal(digest, await DigestAsync(database));
        }
    }

    /// <summary>A kill during the switch to WAL leaves a rollback journal, which only a connection that may write can undo.</summary>
    private void RollBackJournal()
    {
        if (File.Exists(_folder["embers-data/embers.db-journal"]))
        {
            using var connection = new SqliteConnection($"Data Source={_folder["embers-data/embers.db"]};Pooling=false");
            connection.Open();
            connection.Scalar("SELECT count(*) FROM embers_meta");
        }
    }

    private async Task<bool> HasBegunAsync(string database) => database is null
        ? File.Exists(_folder["embers-data/embers.lock"])
        : await ScalarAsync(
            database, "SELECT 1 FROM pg_locks WHERE relation = 'embers_journal'::regclass AND mode = 'ExclusiveLock'") is 1;

    private async Task<bool> IsUpgradedAsync(string database) =>
        (string)await ScalarAsync(database, "SELECT value FROM embers_meta WHERE name = 'format'") == $"{Schema.Format}";

    private async Task<object> ScalarAsync(string database, string sql)
    {
        await using var connection = await ConnectAsync(database);
        return await connection.ScalarAsync(sql);
    }

    private async Task<string> DigestAsync(string database)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        await using var connection = await ConnectAsync(database);
        await using var command = connection.Command(
            "SELECT persistence_id, sequence_number, message FROM embers_journal ORDER BY ordering");
        await using var row = await command.ExecuteReaderAsync();
        while (await row.ReadAsync())
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{row[0]} {row[1]}"));
            hash.AppendData((byte[])row[2]);
        }

        return Convert.ToHexString(hash.GetHashAndReset());
    }

    private async Task<DbConnection> ConnectAsync(string database)
    {
        DbConnection connection = database is null
            ? new SqliteConnection($"Data Source={_folder["embers-data/embers.db"]};Pooling=false;Mode=ReadOnly")
            : new NpgsqlConnection(database);
        await connection.OpenAsync();
        return connection;
    }
}
