using Embers.Text;

namespace Embers.Persistence;

/// <summary>Looks back through logs for the latest sending of an id, and reads as little of them as it can.</summary>
internal sealed class SendingFinder(IReplaySource source, LogExtent extent, string id, DateTimeOffset now, CancellationToken token)
{
    private EntityState? _latest;
    private EntityState? _fromBeforeLog;

    /// <summary>The state just after that sending or, if it is older than the source, the first state; null if there is none.</summary>
    public EntityState? Found => _latest ?? _fromBeforeLog;

    /// <summary>Why a log could not be read to its end, or null.</summary>
    public EmbersException? Problem { get; private set; }

    public async Task SearchAsync(EntityId log, DateTimeOffset to)
    {
        if (await SpanWithNoSendingAsync(log) is { } empty && empty.From < empty.To && empty.From < to)
        {
            await SearchAsync(log, empty.To, to);
            to = empty.From;
        }

        await SearchAsync(log, extent.From, to);
    }

    /// <summary>In a span with no ending, only a message that is still there at the span's end can have been sent.</summary>
    private async Task<TimeRange?> SpanWithNoSendingAsync(EntityId log)
    {
        try
        {
            if (await source.SpanWithNoEndingAsync(log, id, token) is not { } span || span.To <= extent.From)
            {
                return null;
            }

            await using var cursor = await OpenAsync(log, span.To);
            var state = cursor.State;
            if (cursor.Failure is not null || state.FindWaiting(id) is not null || EntityState.HeldStepWith(state.Waiting, id) is not null)
            {
                return null;
            }

            var from = Schedule.Later(span.From, state.Find(id)?.FirstShownAt ?? span.From);
            return span with { From = Schedule.Later(from, extent.From) };
        }
        catch (DamagedLogException)
        {
            // The search itself reads what it can, and reports the damage.
            return null;
        }
    }

    // The windows grow, so that a recent message is found without reading a long log.
    private async Task SearchAsync(EntityId log, DateTimeOffset earliest, DateTimeOffset to)
    {
        for (var length = TimeSpan.FromMinutes(1); to >= earliest && !(to <= _latest?.At); length *= 8)
        {
            var from = to - earliest > length ? to - length : earliest;
            await ReadWindowAsync(log, Schedule.Later(from, _latest?.At ?? from), to);
            to = from.AddMilliseconds(-1);
        }
    }

    private async Task ReadWindowAsync(EntityId log, DateTimeOffset from, DateTimeOffset to)
    {
        await using var cursor = await OpenAsync(log, from);
        if (from == extent.From && cursor.State.MessageIds().Contains(id))
        {
            _fromBeforeLog ??= cursor.State;
        }

        EntityState? sent = null;
        while (cursor.Next?.At <= to)
        {
            var change = await cursor.TakeAsync();
            if (change.Turns.Exists(turn => turn.Id == id && MessageLife.IsSending(change, turn)))
            {
                sent = change.After;
            }
        }

        _latest = _latest is null || sent?.At > _latest.At ? sent : _latest;
        Problem ??= cursor.Failure;
    }

    private Task<LogCursor> OpenAsync(EntityId log, DateTimeOffset from) => LogCursor.OpenAsync(source, extent, log, from, now, token);
}
