using System.Data.Common;

namespace Embers.Persistence;

/// <summary>An event with its row's position, for whoever reads a log from its end.</summary>
internal readonly record struct EventRow(long Position, long Sequence, EntityEvent Event)
{
    private const int PageRows = 64;

    /// <summary>
    /// Some of the events that are numbered below <paramref name="before"/>, newest first; none at the log's start.
    /// </summary>
    /// <exception cref="DamagedLogException">One of them cannot be read.</exception>
    public static Task<List<EventRow>> PageBeforeAsync(Database database, DbConnection connection, EntityId entity, long before)
    {
        var log = entity.ToString();
        return connection.ListAsync(
            row => new EventRow(
                row.GetInt64(0), row.GetInt64(1), EventLog.Decode(entity, row.GetInt64(1), row[2] as byte[] ?? [])),
            $"""
            SELECT ordering, sequence_number, message FROM {database.RowsOf(log)} WHERE sequence_number < @p1 AND NOT deleted
            ORDER BY 2 DESC LIMIT @p2
            """,
            log,
            before,
            PageRows);
    }
}
