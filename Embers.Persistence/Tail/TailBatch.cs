using System.Data.Common;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>A stored event. Its position is <c>embers_journal.ordering</c>, which no other stored row shares.</summary>
internal readonly record struct TailRow(long Position, EntityId Log, long Sequence, string Manifest, byte[] Bytes)
{
    public const string Columns = "ordering, persistence_id, sequence_number, manifest, message";

    /// <exception cref="DamagedLogException">The bytes are not an event.</exception>
    public EntityEvent Decode() => EventLog.Decode(Log, Sequence, Bytes);

    /// <summary>Null if the row is damaged, which must not stop a reader of all the other logs. <c>embers verify</c> reports it.</summary>
    public EntityEvent? TryDecode()
    {
        try
        {
            return Decode();
        }
        catch (DamagedLogException)
        {
            return null;
        }
    }

    /// <summary>
    /// Reads <see cref="Columns"/>. It gives null for a row whose id names no log, which is for a repair to find.
    /// </summary>
    public static TailRow? Read(DbDataReader row)
    {
        try
        {
            var log = EntityId.Parse(row.GetString(1));
            return new TailRow(row.GetInt64(0), log, row.GetInt64(2), row[3] as string ?? "", row[4] as byte[] ?? []);
        }
        catch (FormatException)
        {
            return null;
        }
    }
}

/// <summary>Rows in the order of reading.</summary>
/// <param name="Rows">Each log's rows are in the order of their sequence numbers.</param>
/// <param name="Next">The cursor after all of them.</param>
/// <param name="IsAtEnd">Whether nothing more had been committed. If not, read on, even if there are no rows.</param>
/// <param name="CursorAfter">The cursor after the row with this index, for a reader that stops there.</param>
internal sealed record TailBatch(IReadOnlyList<TailRow> Rows, TailCursor Next, bool IsAtEnd, Func<int, TailCursor> CursorAfter);

/// <summary>Rows after a cursor are gone: they were pruned, or the cursor is of another log.</summary>
internal sealed class CursorPrunedException(string message) : EmbersException(message);
