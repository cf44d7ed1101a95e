using System.Data.Common;
using System.Threading.Channels;
using Akka.Event;

namespace Embers.Persistence;

/// <summary>Stores snapshots in the background, many to a transaction. One that is lost only makes a seek or a wake longer.</summary>
internal sealed class SnapshotWriter
{
    private const int MostPerTransaction = 500;

    private readonly Channel<SavedState> _waiting =
        Channel.CreateBounded<SavedState>(new BoundedChannelOptions(100_000) { FullMode = BoundedChannelFullMode.DropWrite });

    private readonly Task _writing;

    public SnapshotWriter(Database database, ILoggingAdapter log) => _writing = Task.Run(() => RunAsync(database, log));

    public static Task WriteAsync(Database database, IEnumerable<SavedState> states) => database.WriteAsync(async connection =>
    {
        foreach (var (state, digest) in states)
        {
            // A snapshot is kept only beside the event that it ends with, so none outlives an erase, a prune or a lost write.
            var log = state.Id.ToString();
            await connection.ExecuteAsync(
                $"""
                INSERT INTO embers_snapshot (persistence_id, at, sequence_number, snapshot) SELECT @p0, @p1, @p2, @p3
                WHERE EXISTS (
                  SELECT 1 FROM {database.RowsOf(log)} WHERE sequence_number = @p2 AND NOT deleted {database.Dialect.KeepRows})
                ON CONFLICT DO NOTHING
                """,
                log,
                state.At.ToUnixTimeMilliseconds(),
                state.Sequence,
                SnapshotFormat.Encode(state, digest));
        }

        return true;
    });

    /// <summary>
    /// Inside <see cref="Database.ChangeHistoryAsync"/>: stores the state that a log starts at, in place of the snapshots up to
    /// it. It is filed under the first of all instants, since the log has nothing earlier to start a seek from.
    /// </summary>
    public static async Task WriteStartAsync(DbConnection connection, EntityState start)
    {
        var log = start.Id.ToString();
        await connection.ExecuteAsync(
            "DELETE FROM embers_snapshot WHERE persistence_id = @p0 AND sequence_number <= @p1", log, start.Sequence);
        await connection.ExecuteAsync(
            "INSERT INTO embers_snapshot VALUES (@p0, 0, @p1, @p2)", log, start.Sequence, SnapshotFormat.Encode(start));
    }

    /// <summary>
    /// Whether to keep this state. The more it holds the less often, so that snapshots stay a small share of the log.
    /// </summary>
    public static bool IsWorthKeeping(EntityState state, int every)
    {
        if (state.Sequence % every != 0)
        {
            return false;
        }

        var held = state.Showing.Length + state.Waiting.Sum(step => step.Messages.Length);
        return state.Sequence / every % System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(1 + (4 * held / every))) == 0;
    }

    public void Add(SavedState state) => _waiting.Writer.TryWrite(state);

    public Task FinishAsync()
    {
        _waiting.Writer.TryComplete();
        return _writing;
    }

    private async Task RunAsync(Database database, ILoggingAdapter log)
    {
        while (await _waiting.Reader.WaitToReadAsync())
        {
            try
            {
                await WriteAsync(database, [.. TakeWaiting()]);
            }
            catch (Exception e) when (e is DbException or InvalidOperationException or IOException)
            {
                log.Warning("Snapshots were not stored, which only slows seeking: {0}", e.Message);
            }
        }
    }

    private IEnumerable<SavedState> TakeWaiting()
    {
        for (var taken = 0; taken < MostPerTransaction && _waiting.Reader.TryRead(out var state); taken++)
        {
            yield return state;
        }
    }
}
