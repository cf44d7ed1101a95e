using Akka.Event;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// Wakes sleeping audiences when they have something to write, so that the feed hears of it on time. Screens do not depend on it.
/// In a cluster every node does this; waking one twice does no harm.
/// </summary>
internal sealed class Waker(Node node, ClockWatch clock)
{
    private const int PageSize = 500;

    private static readonly TimeSpan PollEvery = TimeSpan.FromMilliseconds(250);

    // When to try again an entity that is damaged or out of reach.
    private static readonly TimeSpan AfterRefusal = TimeSpan.FromSeconds(3);

    // A session is left open only by a crash. A lone server looks when it starts, and a node also in case another has died.
    private static readonly TimeSpan SessionsEvery = TimeSpan.FromSeconds(30);

    private readonly Database _database = node.Log.Database;

    // The logs that have been asked and have not answered, so that one that is out of reach holds up no other.
    private readonly HashSet<Deadline> _asked = [];
    private readonly List<(Deadline Met, DateTimeOffset? Next)> _settled = [];
    private readonly Lock _lock = new();
    private long? _sessionsCheckedAt;

    public async Task RunAsync()
    {
        // A process that sends one message and ends is gone before the first round.
        await Task.Delay(PollEvery, node.Timers, node.Stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var follower = Deadlines.FollowerOf(_database);
        var following = Task.WhenAll(follower.RunAsync(Warn, node.Stopping), FollowLedgerAsync());
        var isFailing = false;
        while (!node.Stopping.IsCancellationRequested)
        {
            try
            {
                await RoundAsync(follower);
                isFailing = false;
            }
            catch (Exception e)
            {
                if (!isFailing && !node.Stopping.IsCancellationRequested)
                {
                    Warn(e);
                }

                isFailing = true;
            }

            await Task.Delay(PollEvery, node.Timers, node.Stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await following;
    }

    private Task FollowLedgerAsync() => Ledger.FollowerOf(_database).RunAsync(
        cause => node.Diagnostics.Warning("The ledger is not being kept up: {0}", cause.GetBaseException().Message), node.Stopping);

    private void Warn(Exception cause) => node.Diagnostics.Warning(
        "Deadlines are not being kept, so the feed may hear of endings late: {0}", cause.GetBaseException().Message);

    private async Task RoundAsync(Follower follower)
    {
        if (await clock.CheckAsync() is { } spell)
        {
            await WakeAsync(WakeReason.Retimed, long.MaxValue, spell);
        }

        var now = node.Now.ToUnixTimeMilliseconds();
        await WakeAsync(WakeReason.Void, now);
        await WakeAsync(WakeReason.Due, now);
        await WakeAsync(WakeReason.Recount, long.MaxValue);
        if (_sessionsCheckedAt is not { } last
            || (node.SoleWriterSince is null && node.Timers.GetElapsedTime(last) > SessionsEvery))
        {
            await follower.CatchUpAsync(node.Stopping);
            await WakeAsync(WakeReason.InSession, long.MaxValue);
            _sessionsCheckedAt = node.Timers.GetTimestamp();
        }
    }

    private async Task WakeAsync(WakeReason reason, long until, SlowSpell? spell = null)
    {
        List<Deadline> page;
        Deadline? after = null;
        do
        {
            page = await Deadlines.ReadAsync(_database, reason, until, after, PageSize);
            after = page.Count > 0 ? page[^1] : null;
            var asked = Task.WhenAll(page.Where(TryBegin).Select(deadline => AskAsync(deadline, spell)));
            await asked.WaitAsync(PollEvery, node.Timers, node.Stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await SettleAsync();
        }
        while (page.Count == PageSize && !node.Stopping.IsCancellationRequested);
    }

    private bool TryBegin(Deadline deadline)
    {
        lock (_lock)
        {
            return _asked.Count < 4 * PageSize && _asked.Add(deadline);
        }
    }

    private async Task AskAsync(Deadline deadline, SlowSpell? spell)
    {
        object? answer = null;
        try
        {
            var (audience, channel) = deadline.Log;
            var wake = deadline.Reason switch
            {
                WakeReason.Retimed => new RestoreInstants(audience, channel, spell!),
                WakeReason.Recount => new Recount(audience),
                _ => new Wake(audience, channel),
            };
            answer = await node.AskAsync(wake, node.Stopping);
        }
        finally
        {
            lock (_lock)
            {
                _asked.Remove(deadline);
                Note(deadline, answer);
            }
        }
    }

    private void Note(Deadline deadline, object? answer)
    {
        if (answer is Woken woken && deadline.Reason != WakeReason.InSession)
        {
            _settled.Add((deadline, deadline.Reason == WakeReason.Due ? woken.NextDue : null));
        }
        else if (deadline.Reason is WakeReason.Due or WakeReason.Void)
        {
            _settled.Add((deadline, node.Now + AfterRefusal));
        }
    }

    private async Task SettleAsync()
    {
        List<(Deadline, DateTimeOffset?)> settled;
        lock (_lock)
        {
            settled = [.. _settled];
            _settled.Clear();
        }

        if (settled.Count > 0 && !node.Stopping.IsCancellationRequested)
        {
            await Deadlines.SettleAsync(_database, settled);
        }
    }
}
