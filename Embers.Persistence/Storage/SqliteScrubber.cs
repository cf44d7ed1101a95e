using Microsoft.Data.Sqlite;

namespace Embers.Persistence;

/// <summary>
/// Gets what was erased out of the files without holding senders up. Deleted rows are overwritten with zeros, so it is enough to
/// empty the write-ahead log, which can be done once no reader needs the old pages. SQLite may also have left part of a row that
/// it once moved in the unused middle of a page. Only a rewrite of the file removes that, and senders would wait for a rewrite,
/// so it is done when it is brief or there are none.
/// </summary>
internal sealed class SqliteScrubber(SqliteDatabase database) : IDisposable
{
    private const long RewriteAtOnce = 8 << 20;
    private const long RewriteOnClosing = 256 << 20;
    private const int QuickTries = 8;

    private static readonly TimeSpan BetweenQuickTries = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan BetweenLaterTries = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private bool _isDisposed;
    private int _retrying;

    /// <summary>Returns once the files are scrubbed or, if a reader is in the way, goes on trying in the background.</summary>
    public async Task ScrubAsync()
    {
        for (var i = 0; i < QuickTries; i++)
        {
            if (await Task.Run(() => TryScrub(RewriteAtOnce)))
            {
                return;
            }

            await Task.Delay(BetweenQuickTries, database.Timers);
        }

        ScrubLater();
    }

    public void ScrubLater()
    {
        if (Interlocked.Increment(ref _retrying) == 1)
        {
            _ = RetryAsync();
        }
    }

    /// <summary>
    /// Scrubs, and rewrites the file if it is no larger than this. False if a reader or a failure is in the way.
    /// </summary>
    public bool TryScrub(long mostBytesToRewrite)
    {
        lock (_gate)
        {
            try
            {
                return _isDisposed || Scrub(mostBytesToRewrite);
            }
            catch (SqliteException)
            {
                // The mark in the database stays, so it is tried again.
                return false;
            }
        }
    }

    public void Dispose()
    {
        TryScrub(RewriteOnClosing);
        lock (_gate)
        {
            _isDisposed = true;
        }
    }

    private static bool TryEmptyWriteAheadLog(SqliteConnection connection) =>
        connection.Scalar("PRAGMA wal_checkpoint(TRUNCATE)") is 0L;

    private async Task RetryAsync()
    {
        int asked;
        do
        {
            await Task.Delay(BetweenLaterTries, database.Timers);
            asked = Volatile.Read(ref _retrying);
        }
        while (!TryScrub(RewriteAtOnce) || Interlocked.CompareExchange(ref _retrying, 0, asked) != asked);
    }

    private bool Scrub(long mostBytesToRewrite)
    {
        var settings = new SqliteConnectionStringBuilder(database.ConnectionString)
        {
            Mode = SqliteOpenMode.ReadWrite,
            Pooling = false,
        };
        using var connection = new SqliteConnection(settings.ToString());
        connection.Open();
        if (!Meta.Has(connection, Meta.Unscrubbed))
        {
            return true;
        }

        // This does most of the copying, and senders need not wait for it.
        connection.Execute("PRAGMA wal_checkpoint(PASSIVE); PRAGMA busy_timeout = 10");
        database.WriteTurn.Wait();
        try
        {
            if (!TryEmptyWriteAheadLog(connection))
            {
                return false;
            }

            if (new FileInfo(database.Name).Length > mostBytesToRewrite)
            {
                return true;
            }

            connection.Execute("VACUUM");
            if (!TryEmptyWriteAheadLog(connection))
            {
                return false;
            }

            connection.Execute("DELETE FROM embers_meta WHERE name = @p0", Meta.Unscrubbed);
            return true;
        }
        finally
        {
            database.WriteTurn.Release();
        }
    }
}
