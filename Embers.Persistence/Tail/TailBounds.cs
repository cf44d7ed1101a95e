using System.Data.Common;

namespace Embers.Persistence;

/// <summary>What a cursor is made from and checked against, as one transaction sees it.</summary>
/// <param name="LogId">The log's random number.</param>
/// <param name="Era">The newest era, or 0.</param>
/// <param name="Last">The highest position so far.</param>
/// <param name="LastInOrder">Up to here, rows were committed in the order of their positions, or are all committed.</param>
/// <param name="LastOfFormat1">The last position that was written in format 1.</param>
/// <param name="LastPruned">The highest position that has been pruned, or 0.</param>
internal sealed record TailBounds(long LogId, long Era, long Last, long LastInOrder, long LastOfFormat1, long LastPruned)
{
    public static async Task<TailBounds> ReadAsync(Database database, DbConnection connection)
    {
        var last = database.Dialect.LastPosition;
        var inOrder = database.Dialect.LastInOrder;
        var rows = await connection.ListAsync(
            row => new TailBounds(Number(row, 0), Number(row, 1), Number(row, 2), Number(row, 3), Number(row, 4), Number(row, 5)),
            $"""
            SELECT {Meta.Number(Meta.LogId)}, (SELECT max(id) FROM embers_eras), {last}, {inOrder},
              {Meta.Number(Meta.LastOfFormat1)}, {Meta.Number(Meta.LastPruned)}
            """);
        return rows[0];
    }

    /// <summary>A cursor after a position, whose reader does not miss what has been pruned so far.</summary>
    public TailCursor CursorAfter(long position) => new(LogId, Era, position, Math.Max(position, LastPruned));

    private static long Number(DbDataReader row, int column) => row[column] as long? ?? 0;
}
