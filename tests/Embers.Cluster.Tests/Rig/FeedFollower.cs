using System.Collections.Concurrent;
using Embers.Actors;
using Embers.Testing;

namespace Embers.Cluster.Tests;

/// <summary>A reader of the feed that keeps nothing but its cursor, and takes each page from another node.</summary>
internal sealed class FeedFollower(TestCluster cluster, int pageSize) : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<FeedEvent> _events = [];
    private Task _reading = Task.CompletedTask;

    public int Count => _events.Count;

    public void Start() => _reading = Task.Run(ReadForeverAsync);

    public async Task<FeedEvent[]> ReadAsync(Func<FeedEvent[], bool> until)
    {
        await Wait.Until(async () =>
        {
            await (_reading.IsFaulted ? _reading : Task.Delay(200));
            return until([.. _events]);
        });
        return [.. _events];
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private async Task ReadForeverAsync()
    {
        var query = new FeedQuery { Limit = pageSize, Types = [FeedEventType.Shown] };
        for (var turn = 0; !_stop.IsCancellationRequested; turn++)
        {
            var nodes = cluster.Up is [_, ..] up ? up : cluster.Nodes;
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(5));
            var isFull = false;
            try
            {
                var page = await nodes[turn % nodes.Length].Embers.ReadFeedAsync(query, patience.Token);
                page.Events.ToList().ForEach(_events.Enqueue);
                query = query with { After = page.Next };
                isFull = page.Events.Length == pageSize;
            }
            catch (Exception e) when (e is OperationCanceledException or RefusedException { Refusal.IsTransient: true })
            {
                // The next node is asked, with the same cursor.
            }

            await Task.Delay(isFull ? 0 : 150);
        }
    }
}
