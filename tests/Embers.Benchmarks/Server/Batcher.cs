using System.Threading.Channels;

namespace Embers.Benchmarks;

/// <summary>Gives a peer the batching that Embers has: what arrives while one batch is under way goes into the next.</summary>
internal sealed class Batcher<T> : IDisposable
{
    private const int MostInBatch = 1000;

    private readonly Channel<(T Item, TaskCompletionSource Done)> _waiting = Channel.CreateUnbounded<(T, TaskCompletionSource)>();

    public Batcher(int lanes, Func<List<T>, Task> write)
    {
        for (var lane = 0; lane < lanes; lane++)
        {
            _ = RunAsync(write);
        }
    }

    public Task AddAsync(T item)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _waiting.Writer.TryWrite((item, done));
        return done.Task;
    }

    public void Dispose() => _waiting.Writer.Complete();

    private async Task RunAsync(Func<List<T>, Task> write)
    {
        while (await _waiting.Reader.WaitToReadAsync())
        {
            List<(T Item, TaskCompletionSource Done)> batch = [];
            while (batch.Count < MostInBatch && _waiting.Reader.TryRead(out var next))
            {
                batch.Add(next);
            }

            var writing = batch.Count == 0 ? Task.CompletedTask : write(batch.ConvertAll(each => each.Item));
            await writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            batch.ForEach(each => each.Done.SetFromTask(writing));
        }
    }
}
