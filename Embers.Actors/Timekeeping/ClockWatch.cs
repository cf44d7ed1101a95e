using Akka.Event;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// Notices the clock jumping: against the steady timer while the process runs, and against the last event when it starts. It
/// warns and counts. The logs are mended by <see cref="ClockMender"/>.
/// </summary>
internal sealed class ClockWatch
{
    private readonly Node _node;
    private readonly Action _onJump;
    private (DateTimeOffset? Before, DateTimeOffset After)? _start;
    private DateTimeOffset _lastTime;
    private long _lastTimestamp;

    // How far the clock has jumped forwards in all. A jump back that undoes that needs no undoing itself.
    private TimeSpan _gained;

    /// <param name="node">The node.</param>
    /// <param name="lastWritten">The instant of the last event before this process wrote any.</param>
    /// <param name="onJump">Called after each jump.</param>
    public ClockWatch(Node node, DateTimeOffset? lastWritten, Action onJump)
    {
        _node = node;
        _onJump = onJump;
        _lastTime = node.Now;
        _lastTimestamp = node.Clock.GetTimestamp();
        _start = (lastWritten, _lastTime);
    }

    /// <summary>
    /// Looks for a jump. If one shows that an earlier jump back was the mistake, it gives what to tell the logs.
    /// </summary>
    public async Task<SlowSpell?> CheckAsync()
    {
        if (_start is ({ } stopped, var started))
        {
            // Time passes while a server is down, so only a start before the last event is known to be a jump.
            var undone = await NoteAsync(stopped, started, isJump: started < stopped);
            _start = null;
            return undone;
        }

        var timestamp = _node.Clock.GetTimestamp();
        var now = _node.Now;
        if (_node.Clock.GetElapsedTime(timestamp) > TimeSpan.FromSeconds(1))
        {
            // The process was held up between the two readings, so they cannot be compared.
            return null;
        }

        var expected = Schedule.Instant(_lastTime + _node.Clock.GetElapsedTime(_lastTimestamp, timestamp));
        _lastTime = now;
        _lastTimestamp = timestamp;
        return await NoteAsync(expected, now, isJump: true);
    }

    private async Task<SlowSpell?> NoteAsync(DateTimeOffset before, DateTimeOffset after, bool isJump)
    {
        var size = after - before;
        if (size.Duration() <= Schedule.ClockTolerance)
        {
            return null;
        }

        var isCorrection = size < TimeSpan.Zero && _gained >= -size / 2;
        if (isJump)
        {
            _gained += size;
            Report(before, after);
        }

        var database = _node.Log.Database;
        if (size < TimeSpan.Zero)
        {
            await ClockRecord.WriteSetbackAsync(database, isCorrection ? null : new Setback(before, after));
            return null;
        }

        if (await ClockRecord.ReadSetbackAsync(database) is not { } setback || !setback.IsUndoneBy(before, after))
        {
            return null;
        }

        _node.Diagnostics.Warning(
            "The clock is back where it was before it jumped, so the events that were moved get their instants back.");
        await ClockRecord.WriteSetbackAsync(database, null);
        return new SlowSpell(setback.To, before, size);
    }

    private void Report(DateTimeOffset before, DateTimeOffset after)
    {
        var direction = after < before ? "back" : "forward";
        var seconds = Math.Round((after - before).Duration().TotalSeconds);
        _node.Diagnostics.Warning(
            "The clock has jumped {0} by {1} s, from {2} to {3}.",
            direction,
            seconds,
            Wording.Instant(before),
            Wording.Instant(after));
        _node.Metrics.ClockJumps.Add(1, new KeyValuePair<string, object?>("direction", direction));
        _onJump();
    }
}
