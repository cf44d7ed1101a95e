using System.Data.Common;

namespace Embers.Persistence;

/// <summary>What a backup and an import carry beside the journal. Followers fill their own tables again in the copy.</summary>
internal static class CopiedTables
{
    public static List<string> BesideJournal(DbConnection source) =>
        ["embers_snapshot", .. TableSet.All.Where(tables => tables.ExistsIn(source)).SelectMany(tables => tables.Copied)];

    /// <summary>Copies the values that describe the log, and leaves those that describe the target's own tables.</summary>
    public static async Task CopyMetaAsync(DbConnection source, DbConnection target)
    {
        foreach (var name in new[] { Meta.LogId, Meta.LastOfFormat1, Meta.LastOfFormat2, Meta.PrunedBefore, Meta.LastPruned })
        {
            if (await source.ScalarAsync($"SELECT {Meta.Number(name)}") is long value)
            {
                Meta.Set(target, name, value);
            }
        }
    }
}
