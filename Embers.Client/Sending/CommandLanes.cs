using System.Diagnostics;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// The sender's half of the guarantees. Each command gets an idempotency key and is retried with it. A lane is the commands to
/// one audience: those that are waiting leave together, and the next leave only when they are settled, so a retry overtakes none.
/// </summary>
/// <param name="sendOnce">
/// One attempt at commands to one audience. It answers the first so many of them, in order, and has not applied the rest unless
/// its last answer is <see cref="RefusalReason.Unavailable"/>.
/// </param>
/// <param name="timers">Measures the pauses between attempts.</param>
/// <param name="giveUpAfter">How long a command is retried, from the call.</param>
/// <param name="mostWaiting">The most commands in one lane.</param>
internal sealed class CommandLanes(
    Func<IReadOnlyList<Command>, Task<IReadOnlyList<Reply>>> sendOnce,
    TimeProvider timers,
    TimeSpan giveUpAfter,
    int mostWaiting = 5000)
{
    private const int MostInFlight = 256;

    // A lane is here for as long as it has a command. Its calls are read and changed under the lock of this dictionary.
    private readonly Dictionary<Audience, List<Call>> _lanes = [];

    public bool IsEmpty
    {
        get
        {
            lock (_lanes)
            {
                return _lanes.Count == 0;
            }
        }
    }

    public Task<Reply> ExecuteAsync(Command command, CancellationToken cancellationToken)
    {
        if (command is null)
        {
            return Task.FromException<Reply>(new ArgumentNullException(nameof(command)));
        }

        if (cancellationToken.IsCancellationRequested)
        {
            return Task.FromCanceled<Reply>(cancellationToken);
        }

        var call = new Call(Labelled(command), timers.GetTimestamp(), cancellationToken);
        List<Call>? opened = null;
        lock (_lanes)
        {
            if (!_lanes.TryGetValue(command.To, out var lane))
            {
                opened = [call];
                _lanes.Add(command.To, opened);
            }
            else if (lane.Count < mostWaiting || lane[lane.Count - mostWaiting].IsOver)
            {
                // Calls that have been answered stay in the lane until its next attempt, and do not count.
                lane.Add(call);
            }
            else
            {
                var detail = $"{mostWaiting} commands to {command.To} are already waiting (embers.limits.pending-per-audience).";
                call.Answer(new Refused(RefusalReason.Overloaded, detail));
            }
        }

        if (opened is not null)
        {
            _ = DrainAsync(command.To, opened);
        }

        return call.Task.WaitAsync(cancellationToken);
    }

    private static Command Labelled(Command command)
    {
        var trace = command.TraceParent ?? (Activity.Current is { IdFormat: ActivityIdFormat.W3C } current ? current.Id : null);
        return command.Key is not null && trace == command.TraceParent
            ? command
            : command with { Key = command.Key ?? RandomIds.Key(), TraceParent = trace };
    }

    private async Task DrainAsync(Audience to, List<Call> lane)
    {
        // The lane outlives the call that opened it, and the later commands belong to other traces.
        Activity.Current = null;
        var failures = 0;
        while (NextCalls(to, lane) is { } calls)
        {
            try
            {
                var replies = await sendOnce(Array.ConvertAll(calls, call => call.Command)).ConfigureAwait(false);
                if (Settle(calls, replies))
                {
                    failures = 0;
                    continue;
                }

                await Task.Delay(RetryPause.After(failures), timers).ConfigureAwait(false);
                failures++;
            }
            catch (Exception e)
            {
                foreach (var call in calls)
                {
                    call.TrySetException(e);
                }
            }
        }
    }

    /// <summary>The calls at the head of the lane; or null if there are none, and then the lane is gone.</summary>
    private Call[]? NextCalls(Audience to, List<Call> lane)
    {
        lock (_lanes)
        {
            lane.RemoveAll(static call => call.IsOver);
            if (lane.Count == 0)
            {
                _lanes.Remove(to);
                return null;
            }

            var calls = new Call[Math.Min(lane.Count, MostInFlight)];
            lane.CopyTo(0, calls, 0, calls.Length);
            return calls;
        }
    }

    /// <summary>Answers each call that is settled. False means that the attempt failed, and is to be made again.</summary>
    private bool Settle(Call[] calls, IReadOnlyList<Reply> replies)
    {
        for (var i = 0; i < replies.Count; i++)
        {
            if (replies[i] is Refused { IsTransient: true } failure)
            {
                return SettleAfter(failure, calls.AsSpan(i));
            }

            calls[i].Answer(replies[i]);
        }

        return true;
    }

    private bool SettleAfter(Refused failure, ReadOnlySpan<Call> unanswered)
    {
        // Overload is an answer, unless an earlier attempt has left the outcome open.
        var isAnswer = failure.Reason == RefusalReason.Overloaded && !unanswered[0].IsInDoubt;
        foreach (var call in unanswered)
        {
            if (isAnswer)
            {
                call.Answer(failure);
            }
            else if (timers.GetElapsedTime(call.Started) >= giveUpAfter)
            {
                call.Answer(failure with { Reason = RefusalReason.Unavailable });
            }
            else
            {
                call.IsInDoubt = true;
            }
        }

        return unanswered[^1].IsOver;
    }

    private sealed class Call(Command command, long started, CancellationToken cancellation)
        : TaskCompletionSource<Reply>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public Command Command => command;

        public long Started => started;

        /// <summary>Whether an attempt may have applied it.</summary>
        public bool IsInDoubt { get; set; }

        public bool IsOver => Task.IsCompleted || cancellation.IsCancellationRequested;

        public void Answer(Reply reply) => TrySetResult(reply.Key == command.Key ? reply : reply with { Key = command.Key });
    }
}
