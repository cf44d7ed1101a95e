using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Microsoft.Data.Sqlite;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

public sealed class DataFolderTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("notes.txt", "'notes.txt'")]
    [InlineData("embers.db", "not an SQLite database")]
    public async Task Someone_elses_folder_is_refused_and_left_as_it_was(string file, string cause)
    {
        _scratch.Write(file, "These are my notes, and they are long enough to be taken for a header.");

        await AssertRefusedAsync(cause);
    }

    [Theory]
    [InlineData("CREATE TABLE players (name TEXT)", "some other program's database")]
    [InlineData("CREATE TABLE embers_meta (name TEXT, value TEXT); INSERT INTO embers_meta VALUES ('format', '99')", "format 99")]
    public async Task A_foreign_or_newer_database_is_refused_and_left_as_it_was(string sql, string cause)
    {
        using (var connection = new SqliteConnection($"Data Source={_scratch["embers.db"]};Pooling=false"))
        {
            connection.Open();
            connection.Execute(sql);
        }

        await AssertRefusedAsync(cause);
    }

    [Fact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public async Task A_read_only_folder_is_refused()
    {
        File.SetUnixFileMode(_scratch.Path, UnixFileMode.UserRead | UnixFileMode.UserExecute);

        await AssertRefusedAsync("read-only");
    }

    [Fact]
    public async Task A_second_writer_is_refused_while_a_reader_is_not()
    {
        await using var rig = new Rig();
        await Done(rig.Alice.SendAsync(Say("hi")));

        await Assert.ThrowsAsync<DataFolderInUseException>(() => EmbersEngine.StartAsync(new() { DataDirectory = rig.Data }));
        using var reader = EventLog.OpenForReading(rig.Data);
        Assert.Equal("hi", Texts(await reader.ScreenAsync("alice", Start, default)));
    }

    [Fact]
    public async Task Commits_go_through_a_synced_write_ahead_log_and_hold_no_type_name()
    {
        await using var rig = new Rig();
        await Done(rig.Alice.Channel("c").EnqueueAsync([[Say("hi", 5)]]));
        await using var connection = await rig.Engine.Log.Database.ConnectAsync(default);

        Assert.Equal(("wal", 2L), (connection.Scalar("PRAGMA journal_mode"), connection.Scalar("PRAGMA synchronous")));
        Assert.Equal(
            "channel_opened,queued,step_started",
            connection.Scalar("SELECT group_concat(manifest) FROM embers_journal"));
        Assert.Equal(0L, connection.Scalar("SELECT count(*) FROM embers_journal WHERE instr(message, CAST('Embers.' AS BLOB))"));
    }

    [Fact]
    public async Task An_unreadable_event_is_named_and_what_came_before_it_still_replays()
    {
        await using var rig = new Rig("embers.retries.give-up-after = 0s");
        foreach (var text in new[] { "a", "b", "c" })
        {
            await Done(rig.Alice.SendAsync(Say(text)));
            rig.Advance(10);
        }

        await rig.RestartAsync();
        await using var connection = await rig.Engine.Log.Database.ConnectAsync(default);
        connection.Execute("UPDATE embers_journal SET message = x'ffffff' WHERE sequence_number = 3");

        Assert.Equal("a", await rig.ShownAsync(atTick: 5));
        Assert.Contains("Event 3 of player/alice", (await Assert.ThrowsAsync<RefusedException>(() => rig.ShownAsync())).Message);
        Assert.Contains("Event 3 of player/alice", await RefusedAs(RefusalReason.Unavailable, rig.Alice.SendAsync(Say("d"))));
        await Done(rig.Engine.Player("bob").SendAsync(Say("unharmed")));
    }

    private async Task AssertRefusedAsync(string cause)
    {
        string[] Contents() =>
            [.. Directory.GetFiles(_scratch.Path).Order().Select(file => file + Convert.ToHexString(File.ReadAllBytes(file)))];
        var before = Contents();

        var refusal = await Assert.ThrowsAsync<EmbersException>(() =>
            EmbersEngine.StartAsync(new() { DataDirectory = _scratch.Path }));

        Assert.Contains(cause, refusal.Message);
        Assert.Equal(before, Contents());
    }
}
