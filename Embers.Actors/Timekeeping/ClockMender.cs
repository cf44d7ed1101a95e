using Akka.Event;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// Mends an audience's logs after the clock has jumped.
/// <para>
/// Instants never go backwards within a log. So if the clock is set back an hour at 14:00, a log with an event from 13:59 would
/// stand still for 59 minutes. Instead, its events from after 13:00 are moved to 13:00, and each keeps the instant that it had.
/// If the clock then leaps forwards by about an hour, the setback was the mistake: <see cref="ClockWatch"/> has the moved logs
/// woken with <see cref="RestoreInstants"/>, and their events get their instants back.
/// </para>
/// <para>Both rewrite stored events, so they run in the audience's turn, while none of its writes is under way.</para>
/// </summary>
internal static class ClockMender
{
    /// <summary>The mending that must come before a request, or null if there is none.</summary>
    public static Plan? PlanFor(Node node, AudienceLogs logs, object request, DateTimeOffset now)
    {
        if (Retimer.IsAhead(logs.LastAt, now))
        {
            return MoveToNow(node, logs, now);
        }

        return request is RestoreInstants restoring && logs.Find(restoring.Channel) is { Damage: null } moved
            ? Restore(node, logs, moved, restoring)
            : null;
    }

    private static Plan.Wait MoveToNow(Node node, AudienceLogs logs, DateTimeOffset now)
    {
        List<OpenLog> ahead = [.. logs.All.Where(log => log.Tentative.At > now)];
        return Mend(node, logs, ahead, log => MoveAsync(node, log, now), () =>
        {
            logs.Receipts.MoveTo(now);
            return Retimer.IsAhead(logs.LastAt, node.Now) ? new Plan.Stop() : new Plan.Again();
        });
    }

    private static Plan.Wait Restore(Node node, AudienceLogs logs, OpenLog moved, RestoreInstants restoring)
    {
        var (_, _, spell) = restoring;
        return Mend(node, logs, [moved], RestoreAsync, () => new Plan.Answer(new Woken(moved.NextDue)));

        Task RestoreAsync(OpenLog log) => Retimer.RestoreAsync(node.Log.Database, log.Id, (spell.From, spell.To), spell.Leap);
    }

    private static Plan.Wait Mend(Node node, AudienceLogs logs, List<OpenLog> mended, Func<OpenLog, Task> rewrite, Func<Plan> then) =>
        new(async () =>
        {
            var states = await TryRewriteAsync(node, mended, rewrite);
            return _ =>
            {
                if (states?.Select(state => state.Sequence).SequenceEqual(mended.Select(log => log.Tentative.Sequence)) != true)
                {
                    return new Plan.Stop();
                }

                foreach (var (log, state) in mended.Zip(states))
                {
                    logs.Reset(log, state with { PrunedKeys = [], KeptKeys = [] });
                }

                return then();
            };
        });

    /// <summary>The states of the logs afterwards, or null if it is not known what the database now holds.</summary>
    private static async Task<List<EntityState>?> TryRewriteAsync(Node node, List<OpenLog> mended, Func<OpenLog, Task> rewrite)
    {
        try
        {
            List<EntityState> states = [];
            foreach (var log in mended)
            {
                await rewrite(log);
                states.Add(await node.Log.WrittenStateAsync(log.Id, DateTimeOffset.MaxValue, CancellationToken.None));
            }

            return states;
        }
        catch (Exception cause)
        {
            node.Diagnostics.Warning("The logs of {0} cannot be mended after a jump of the clock: {1}", mended[0].Id, cause.Message);
            return null;
        }
    }

    private static async Task MoveAsync(Node node, OpenLog log, DateTimeOffset now)
    {
        var moved = await Retimer.MoveToAsync(node.Log.Database, log.Id, now);
        node.Diagnostics.Warning(
            "The clock has gone back: {0} was {1} ahead of it, so {2} of its events move to now.", log.Id, log.Written.At - now, moved);
    }
}
