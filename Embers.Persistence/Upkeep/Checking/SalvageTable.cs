using System.Data.Common;
using Embers.Persistence;

[assembly: Tables(typeof(SalvageTable))]

namespace Embers.Persistence;

/// <summary>What a repair has taken out. It is in the database, so that an erase reaches it and a backup carries it.</summary>
internal sealed class SalvageTable : TableSet
{
    public override string Name => "salvage";

    public override string[] Copied => ["embers_salvage"];

    public override string Create(Dialect dialect) => $"""
        CREATE TABLE embers_salvage (
          persistence_id TEXT NOT NULL,
          sequence_number BIGINT NOT NULL,
          removed_at BIGINT NOT NULL,
          kind TEXT NOT NULL,
          bytes {dialect.Bytes} NOT NULL);
        CREATE INDEX embers_salvage_by_log ON embers_salvage (persistence_id);
        """;

    public override Task ForgetAsync(Database database, DbConnection connection, Removal removal) => connection.ExecuteAsync(
        "DELETE FROM embers_salvage WHERE persistence_id = @p0 AND sequence_number <= @p1",
        removal.Log.ToString(),
        removal.Cause == RemovalCause.Pruned ? removal.UpTo : long.MaxValue);
}
