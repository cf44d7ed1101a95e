using System.Diagnostics.CodeAnalysis;
using Akka.Event;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// Takes labels back. It marks a label's messages in one write, and then has each closed by its audience and unmarks it. Every
/// node looks for marks now and then, so the work outlives its caller and a crash. Closing a message twice does no harm.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
internal sealed class LabelTaker(Node node)
{
    private const int PageSize = 500;

    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(3);

    private readonly Database _database = node.Log.Database;
    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>Gives how many of the label's messages were waiting or showing.</summary>
    /// <exception cref="RefusedException">Some audiences cannot be reached. Their messages stay marked.</exception>
    public async Task<long> TakeBackAsync(string label, CancellationToken cancellationToken)
    {
        await Ledger.CatchUpAsync(_database, cancellationToken);
        var count = await LabelledMessages.MarkAsync(_database, label);
        var left = await CloseMarkedAsync().WaitAsync(cancellationToken);
        if (left.FindAll(each => each.Message.Label == label) is not [var (_, refusal), ..] failed)
        {
            return count;
        }

        var detail = $"{failed.Count} of the {count} messages are not taken back yet, and will be. {refusal.Detail}";
        throw new RefusedException(new Refused(RefusalReason.Unavailable, detail));
    }

    public async Task RunAsync()
    {
        while (!node.Stopping.IsCancellationRequested)
        {
            try
            {
                await Task.Delay(LookEvery, node.Timers, node.Stopping);
                await CloseMarkedAsync();
            }
            catch (Exception e)
            {
                node.Diagnostics.Debug("Labels are not being taken back just now: {0}", e.GetBaseException().Message);
            }
        }
    }

    /// <summary>Goes through the marked messages once, and gives those that could not be closed.</summary>
    private async Task<List<Failure>> CloseMarkedAsync()
    {
        await _turn.WaitAsync(node.Stopping);
        try
        {
            List<Failure> left = [];
            MarkedMessage? after = null;
            while (await LabelledMessages.MarkedAsync(_database, after, PageSize) is [.., var last] page)
            {
                var failures = (await Task.WhenAll(page.Select(CloseAsync))).OfType<Failure>().ToList();
                await LabelledMessages.UnmarkAsync(_database, page.Except(failures.Select(failure => failure.Message)));
                left.AddRange(failures);
                after = last;
            }

            return left;
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task<Failure?> CloseAsync(MarkedMessage marked)
    {
        var (log, (id, sending), label) = marked;
        var taking = new TakeBack(log.Audience, id, sending) { Source = $"the taking back of {label}" };
        return await node.AskAsync(taking, node.Stopping) is Refused refusal ? new Failure(marked, refusal) : null;
    }

    private sealed record Failure(MarkedMessage Message, Refused Refusal);
}
