using System.Data.Common;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Time.Testing;
using Npgsql;

namespace Embers.Actors.Tests;

/// <summary>
/// Each starts from the database that the first release wrote, in SQLite or copied row for row into PostgreSQL.
/// </summary>
[Collection(SharedPostgres.Name)]
public sealed class UpgradeTests(PostgresServer postgres) : IDisposable
{
    private readonly Scratch _folder = new();
    private readonly FakeTimeProvider _clock = new(FormatSamples.Noon.AddDays(1));
    private readonly string[] _screens = File.ReadAllLines(Repo.File("tests/Embers.Actors.Tests/Formats/1/screens.txt"));
    private string _postgres;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_log_of_format_1_is_read_verified_and_copied_as_it_is_and_upgraded_by_its_first_writer(bool onPostgres)
    {
        Place(onPostgres);
        using var backup = new Scratch();
        using (var reader = Database.OpenForReading(_folder.Path, _postgres))
        {
            Assert.Equal(_screens, await ScreensAsync(_folder.Path, _postgres));
            Assert.Empty(await Backdoor.VerifyAsync(reader, _clock));
            await Backup.WriteAsync(reader, backup["embers.db"], null, default);
        }

        Assert.Equal((1, 1), (FormatOf(_folder.Path, _postgres), FormatOf(backup.Path, null)));
        await using var engine = Start();
        (await engine.Player("newcomer").SendAsync(Message.FromMarkup("new"))).EnsureAccepted();

        Assert.Equal(3, FormatOf(_folder.Path, _postgres));
        Assert.Equal(_screens, await ScreensAsync(_folder.Path, _postgres));
        Assert.Equal(_screens, await ScreensAsync(backup.Path, null));
        Assert.Empty(await Backdoor.VerifyAsync(engine.Log.Database, _clock));
        var newer = await AllRowsAsync(engine.Log.Database, withFormat1: false);
        Assert.Contains(newer, row => row.Log.Audience.Id == "newcomer");
        Assert.DoesNotContain(newer, row => row is { Log.Audience.Id: "alice", Sequence: 1 });
        Assert.Contains(
            await AllRowsAsync(engine.Log.Database, withFormat1: true),
            row => row is { Log.Audience.Id: "alice", Sequence: 1 });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_process_of_an_older_release_cannot_change_an_upgraded_log(bool onPostgres)
    {
        Place(onPostgres);
        await using var older = await ConnectAsync();
        Database.OpenForWriting(_folder.Path, _postgres).Dispose();

        // Its prunes and erases begin so. On SQLite its writer holds the folder's lock, which an upgrade needs.
        List<string> statements =
        [
            "UPDATE embers_meta SET value = value WHERE name = 'format'",
            "UPDATE embers_meta SET value = value WHERE name = 'log-id'",
        ];
        if (onPostgres)
        {
            statements.Add("""
                INSERT INTO embers_journal (persistence_id, sequence_number, created, deleted, message)
                VALUES ('player/new', 1, 0, FALSE, '')
                """);
        }

        foreach (var statement in statements)
        {
            var refusal = await Assert.ThrowsAnyAsync<DbException>(() => older.ExecuteAsync(statement));
            Assert.Contains("upgraded to format 3", refusal.Message);
        }
    }

    [Fact]
    public async Task An_upgrade_that_does_not_commit_leaves_the_file_as_it_was_and_one_that_does_leaves_it_sound()
    {
        Place(onPostgres: false);
        await using (var connection = await ConnectAsync())
        {
            await using var abandoned = await connection.BeginTransactionAsync();
            SqliteSchema.Upgrade(connection, format: 1);
        }

        Assert.Equal(1, FormatOf(_folder.Path, null));
        Database.OpenForUpkeep(_folder.Path).Dispose();

        await using var upgraded = await ConnectAsync();
        Assert.Equal(("ok", 3), (upgraded.Scalar("PRAGMA integrity_check"), FormatOf(_folder.Path, null)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task An_import_and_a_backup_carry_the_log_and_the_tables_beside_it(int format)
    {
        Place(onPostgres: false);
        TailCursor cursor = null;
        if (format == 2)
        {
            using var database = Database.OpenForWriting(_folder.Path);
            await database.WriteAsync(each =>
                each.ExecuteAsync("INSERT INTO embers_salvage VALUES ('player/x', 1, 2, 'k', x'00')"));
            cursor = await new JournalTail(database).NowAsync(default);
        }

        _postgres = postgres.NewDatabase();
        await PostgresImport.RunAsync(_folder.Path, _postgres, _ => { }, default);
        await using var engine = Start();
        (await engine.Player("newcomer").SendAsync(Message.FromMarkup("new"))).EnsureAccepted();
        using var restored = new Scratch();
        await Backup.WriteAsync(engine.Log.Database, restored["embers.db"], null, default);

        using var copy = Database.OpenForWriting(restored.Path);
        Assert.Equal(_screens, await ScreensAsync(restored.Path, null));
        Assert.Empty(await Backdoor.VerifyAsync(copy, _clock));
        Assert.Equal(format - 1L, await copy.WriteAsync(each => each.ScalarAsync("SELECT count(*) FROM embers_salvage")));
        Assert.DoesNotContain(
            await AllRowsAsync(copy, withFormat1: false),
            row => row is { Log.Audience.Id: "alice", Sequence: 1 });
        if (cursor is not null)
        {
            var batch = await new JournalTail(engine.Log.Database).ReadAsync(cursor, 100, default);
            Assert.Contains(batch.Rows, row => row.Log.Audience.Id == "newcomer");
            await Assert.ThrowsAsync<CursorPrunedException>(() => new JournalTail(copy).ReadAsync(batch.Next, 100, default));
        }
    }

    private static int FormatOf(string folder, string connection)
    {
        using var database = Database.OpenForReading(folder, connection);
        return database.Format;
    }

    private static async Task<IEnumerable<string>> ScreensAsync(string folder, string connection)
    {
        using var log = connection is null ? ReplayLog.OpenFolder(folder) : ReplayLog.OpenPostgres(connection);
        return await FormatSamples.ScreensAsync(log);
    }

    private static async Task<List<TailRow>> AllRowsAsync(Database database, bool withFormat1)
    {
        var tail = new JournalTail(database);
        var batch = await tail.ReadAsync(await tail.StartAsync(withFormat1, default), 7, default);
        List<TailRow> rows = [.. batch.Rows];
        while (!batch.IsAtEnd)
        {
            batch = await tail.ReadAsync(batch.Next, 7, default);
            rows.AddRange(batch.Rows);
        }

        return rows;
    }

    private EmbersEngine Start() =>
        EmbersEngine.Start(new() { DataDirectory = _folder.Path, Postgres = _postgres, TimeProvider = _clock });

    private async Task<DbConnection> ConnectAsync()
    {
        DbConnection connection = _postgres is null
            ? new SqliteConnection($"Data Source={_folder["embers.db"]};Pooling=false")
            : new NpgsqlConnection(_postgres);
        await connection.OpenAsync();
        return connection;
    }

    private void Place(bool onPostgres)
    {
        FirstFormatLog.Place(_folder.Path);
        if (onPostgres)
        {
            _postgres = postgres.NewDatabase();
            FirstFormatLog.CopyToPostgres(_folder.Path, _postgres);
        }
    }
}
