using System.Diagnostics;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// The sender's half of the guarantees: each command gets a key and is retried with it, and an audience's next command
/// leaves only when the one before is settled, so that a retry cannot overtake it.
/// </summary>
internal sealed class CommandLanes(
    Func<Command, CancellationToken, Task<Reply>> sendOnce,
    TimeSpan giveUpAfter,
    int mostWaiting = 5000)
{
    private readonly Dictionary<Audience, Queue<TaskCompletionSource>?> _lanes = [];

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

    public async Task<Reply> ExecuteAsync(Command command, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(command);
        cancellationToken.ThrowIfCancellationRequested();
        command = command.Key is null ? command with { Key = RandomIds.Key() } : command;
        if (Enter(command.To) is not { } turn)
        {
            var detail = $"{mostWaiting} commands to {command.To} are already waiting (embers.limits.pending-per-audience).";
            return new Refused(RefusalReason.Overloaded, detail) { Key = command.Key };
        }

        return await SendInTurnAsync(command, turn, cancellationToken).WaitAsync(cancellationToken).ConfigureAwait(false);
    }

    private async Task<Reply> SendInTurnAsync(Command command, Task turn, CancellationToken cancellationToken)
    {
        var started = Stopwatch.GetTimestamp();
        await turn.ConfigureAwait(false);
        try
        {
            for (var attempt = 0; ; attempt++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                var reply = await sendOnce(command, cancellationToken).ConfigureAwait(false);

                // Overload is an answer, unless an earlier attempt has left the outcome open.
                if (reply is not Refused { IsTransient: true } refused
                    || (attempt == 0 && refused.Reason == RefusalReason.Overloaded))
                {
                    return reply;
                }

                if (Stopwatch.GetElapsedTime(started) >= giveUpAfter)
                {
                    return refused with { Reason = RefusalReason.Unavailable, Key = command.Key };
                }

                await Task.Delay(Math.Min(1000, 20 << Math.Min(attempt, 6)), cancellationToken).ConfigureAwait(false);
            }
        }
        finally
        {
            Leave(command.To);
        }
    }

    private Task? Enter(Audience audience)
    {
        lock (_lanes)
        {
            if (_lanes.TryAdd(audience, null))
            {
                return Task.CompletedTask;
            }

            var waiting = _lanes[audience] ??= new();
            if (waiting.Count + 1 >= mostWaiting)
            {
                return null;
            }

            var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            waiting.Enqueue(turn);
            return turn.Task;
        }
    }

    private void Leave(Audience audience)
    {
        lock (_lanes)
        {
            if (_lanes[audience]?.TryDequeue(out var next) == true)
            {
                next.SetResult();
            }
            else
            {
                _lanes.Remove(audience);
            }
        }
    }
}
