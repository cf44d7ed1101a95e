using System.Data.Common;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>Keeps the <see cref="SearchTables"/> up with the journal, off the senders' path.</summary>
internal sealed class SearchIndex
{
    private const string StartsAddedAt = "search-starts-added";
    private const int StartsAtOnce = 200;

    private readonly Follower _follower;

    public SearchIndex(Database database)
    {
        Database = database;
        _follower = new Follower(database, "search", Prepare) { BatchRows = 250, Gather = TimeSpan.FromSeconds(1) };
    }

    public Database Database { get; }

    /// <summary>Follows the journal until it is stopped. Any number of nodes may; one does the work.</summary>
    public Task RunAsync(Action<Exception> onFailure, CancellationToken stop) =>
        Task.WhenAll(_follower.RunAsync(onFailure, stop), new IndexScrubber(Database).RunAsync(onFailure, stop));

    /// <summary>Takes in all that is committed, and says whether that was done in the time given.</summary>
    public async Task<bool> CatchUpAsync(TimeSpan patience, CancellationToken cancellationToken)
    {
        using var limit = new TimeLimit(patience, Database.Timers, cancellationToken);
        try
        {
            await _follower.CatchUpAsync(limit.Token);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            return false;
        }

        await AddStartsAsync(cancellationToken);
        return true;
    }

    private Func<DbConnection, Task> Prepare(IReadOnlyList<TailRow> rows)
    {
        var batch = new IndexBatch(Database.Dialect);
        foreach (var row in rows)
        {
            if (row.TryDecode() is { } happened)
            {
                batch.Add(row, happened);
            }
        }

        return batch.WriteAsync;
    }

    /// <summary>
    /// A pruned log has lost the events that sent its messages and put its player in groups. The snapshot that it starts at stands in.
    /// </summary>
    private async Task AddStartsAsync(CancellationToken cancellationToken)
    {
        long prunes;
        List<long> starts;
        await using (var connection = await Database.ConnectAsync(cancellationToken))
        {
            prunes = await connection.ScalarAsync($"SELECT {Meta.Number(SearchTables.Prunes)}") as long? ?? 0;
            var added = await connection.ScalarAsync($"SELECT {Meta.Number(StartsAddedAt)}") as long?;
            if (added == prunes || !Meta.Has(connection, Meta.PrunedBefore))
            {
                return;
            }

            starts = await connection.ListAsync(row => row.GetInt64(0), "SELECT ordering FROM embers_journal WHERE deleted");
        }

        foreach (var some in starts.Chunk(StartsAtOnce))
        {
            await Database.ChangeHistoryAsync(connection => AddStartsAsync(connection, some));
        }

        await Database.WriteAsync(async connection =>
        {
            await Meta.RaiseAsync(connection, StartsAddedAt, prunes);
            return true;
        });
    }

    // The snapshots are read in the transaction, so that an erase cannot come between the reading and the writing.
    private async Task<bool> AddStartsAsync(DbConnection connection, long[] positions)
    {
        var batch = new IndexBatch(Database.Dialect);
        await connection.ExecuteAsync($"DELETE FROM embers_words WHERE rowid IN ({string.Join(',', positions)})");
        foreach (var (position, start) in await TextSearch.StartsAsync(connection, positions))
        {
            batch.AddStart(start, position);
        }

        await batch.WriteAsync(connection);
        return true;
    }
}
