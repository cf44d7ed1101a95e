using System.Diagnostics;
using Embers.Persistence;

namespace Embers.Actors.Tests;

/// <summary>Looks into a rig's database, and damages it, behind the engine's back.</summary>
internal static class Backdoor
{
    extension(Rig rig)
    {
        public Database Database => rig.Engine.Log.Database;

        public Task<int> SqlAsync(string sql, params object[] values) =>
            rig.Database.ChangeHistoryAsync(connection => connection.ExecuteAsync(sql, values));

        public async Task<long> CountAsync(string from)
        {
            await using var connection = await rig.Database.ConnectAsync(default);
            return (long)await connection.ScalarAsync($"SELECT count(*) FROM {from}");
        }

        public Task<List<Fault>> VerifyAsync() => VerifyAsync(rig.Database, rig.Clock);
    }

    public static async Task<List<Fault>> VerifyAsync(Database database, TimeProvider clock)
    {
        List<Fault> faults = [];
        await new Verifier(database, clock).RunAsync(faults.Add, default);
        return faults;
    }

    // In another process, since closing a file in this one would drop SQLite's locks on it.
    public static bool FilesHold(string folder, string text)
    {
        using var grep = Process.Start("grep", ["-rqaF", "--exclude=*-shm", "--exclude=*.lock", text, folder]);
        grep.WaitForExit();
        Assert.InRange(grep.ExitCode, 0, 1);
        return grep.ExitCode == 0;
    }
}
