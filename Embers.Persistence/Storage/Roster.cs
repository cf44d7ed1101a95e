using System.Data.Common;
using System.Net.Sockets;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// Keeps one cluster, or one lone server, to a PostgreSQL database. The fence takes writes only from those on the roster, and a
/// process gets on it only beside a fellow, or when all who are on it have fallen silent. So a wrong guess about who is alive can
/// stop a server, but cannot let two write.
/// </summary>
internal sealed class Roster(PostgresDatabase database) : IDisposable
{
    private static readonly TimeSpan RenewEvery = TimeSpan.FromSeconds(1);

    // A short command, such as a send, is waited for.
    private static readonly TimeSpan WaitForHolder = TimeSpan.FromSeconds(3);

    // Far longer than a node that its cluster has removed takes to notice.
    private static readonly TimeSpan LongestSplit = TimeSpan.FromSeconds(30);

    private readonly RosterTable _table = new(database);
    private readonly TaskCompletionSource<string> _lost = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _leaving = new();
    private Thread? _renewing;
    private string? _address;
    private Func<RosterEntry, bool> _isFellow = _ => false;
    private DateTime _serverStarted;
    private long _lastUnited;
    private volatile bool _isFailing;

    /// <summary>
    /// Completes, with the reason, if the database has gone to another server or cluster. This one must then stop.
    /// </summary>
    public Task<string> Lost => _lost.Task;

    public static bool IsOutage(Exception e) =>
        e is DbException or SocketException or TimeoutException or InvalidOperationException;

    /// <inheritdoc cref="RosterTable.Others"/>
    public List<RosterEntry> Others() => _table.Others();

    /// <summary>Takes the database for a process that runs alone. One that was killed is waited out.</summary>
    /// <exception cref="EmbersException">A server or a cluster is running on it.</exception>
    public void EnterAlone()
    {
        var started = database.Timers.GetTimestamp();
        Dictionary<string, DateTime> firstSeen = [];
        while (TryEnter(null, _ => false) is not null)
        {
            foreach (var holder in Others())
            {
                firstSeen.TryAdd(holder.Id, holder.Seen);
                if (holder.Seen != firstSeen[holder.Id] && database.Timers.GetElapsedTime(started) > WaitForHolder)
                {
                    throw new DatabaseInUseException(InUseBy(holder));
                }
            }

            Task.Delay(RenewEvery / 5, database.Timers).Wait();
        }
    }

    /// <inheritdoc cref="RosterTable.Enter"/>
    public RosterEntry? TryEnter(string? address, Func<RosterEntry, bool> isFellow)
    {
        if (_table.Enter(address, isFellow) is { } holder)
        {
            return holder;
        }

        _table.RaisePositions();
        _address = address;
        _isFellow = isFellow;
        _serverStarted = _table.Renew().ServerStarted;
        _lastUnited = database.Timers.GetTimestamp();

        // A thread of its own, since a starved thread pool must not look like death.
        _renewing = new Thread(KeepRenewing) { IsBackground = true, Name = "Embers roster" };
        _renewing.UnsafeStart();
        return null;
    }

    public string InUseBy(RosterEntry holder) => holder.Address is null
        ? $"{database.Name} is in use by another Embers server, which runs alone: {ProcessMark.Describe(holder.Process)}."
        : $"{database.Name} is in use by an Embers cluster, which has a node at {holder.Address.Split('@', '#')[^2]}.";

    /// <inheritdoc cref="RosterTable.WhyUnwritableAsync"/>
    public async Task<string?> WhyUnwritableAsync(CancellationToken cancellationToken) =>
        await _table.WhyUnwritableAsync(cancellationToken) ?? (_isFailing ? "The database does not take writes." : null);

    /// <summary>Leaves the roster, so that the next server need not wait. If the database is down, the lease runs out.</summary>
    public void Dispose()
    {
        _leaving.TrySetResult();
        _renewing?.Join(TimeSpan.FromSeconds(3));
    }

    private void KeepRenewing()
    {
        while (!_leaving.Task.Wait(_isFailing ? RenewEvery / 4 : RenewEvery) && !Lost.IsCompleted)
        {
            var isFailing = !Attempt(Renew);
            if (isFailing || _isFailing)
            {
                // Pooled connections may lead to a server that is no longer the primary.
                database.Disconnect();
            }

            _isFailing = isFailing;
        }

        Attempt(_table.Leave);
    }

    private static bool Attempt(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception e) when (IsOutage(e))
        {
            return false;
        }
    }

    private void Renew()
    {
        var (serverStarted, members) = _table.Renew();
        if (members.Count == 0)
        {
            // A failover has lost this entry, or others took over during a silence. They may have left again.
            if (_table.Enter(_address, _isFellow) is { } holder)
            {
                _lost.TrySetResult(InUseBy(holder));
            }
            else
            {
                database.RaiseGeneration();
            }

            return;
        }

        if (serverStarted != _serverStarted)
        {
            _table.RaisePositions();
            _serverStarted = serverStarted;
            _lastUnited = database.Timers.GetTimestamp();
            database.Disconnect();
            database.RaiseGeneration();
        }

        // Should both sides of a split ever go on, the side with the longest-standing member keeps the database.
        if (members[0].Id == database.WriterId || _isFellow(members[0]) || _isFailing)
        {
            _lastUnited = database.Timers.GetTimestamp();
        }
        else if (database.Timers.GetElapsedTime(_lastUnited) > LongestSplit)
        {
            _lost.TrySetResult(InUseBy(members[0]));
        }
    }
}

/// <summary>A server or a cluster is running on the PostgreSQL database.</summary>
internal sealed class DatabaseInUseException(string holder)
    : EmbersException($"{holder} Send commands through it (--server), or make the servers nodes of one cluster (--cluster).")
{
    /// <summary>A sentence that says who has the database.</summary>
    public string Holder { get; } = holder;
}
