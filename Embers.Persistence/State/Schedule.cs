using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// What time alone does to a log. It follows from the state, so nothing depends on a timer having fired. Only a live audience
/// knows that it is watched, so to everyone else a step that needs a viewer does not start, and is held at its first deadline.
/// </summary>
internal static class Schedule
{
    /// <summary>Clocks differ a little. A log that is ahead by no more than this waits for the clock to catch up.</summary>
    public static readonly TimeSpan ClockTolerance = TimeSpan.FromSeconds(5);

    /// <summary>An instant as the log holds it: UTC, in whole milliseconds.</summary>
    public static DateTimeOffset Instant(DateTimeOffset time) =>
        new(time.UtcTicks - (time.UtcTicks % TimeSpan.TicksPerMillisecond), TimeSpan.Zero);

    public static DateTimeOffset Later(DateTimeOffset one, DateTimeOffset other) => one > other ? one : other;

    /// <summary>When a message ends. Null is never, which is also what an end past the year 9999 comes to.</summary>
    public static DateTimeOffset? End(DateTimeOffset start, Duration? duration) =>
        duration?.Milliseconds is { } milliseconds && milliseconds < (DateTimeOffset.MaxValue - start).TotalMilliseconds - 1
            ? start + TimeSpan.FromMilliseconds(milliseconds)
            : null;

    /// <summary>The instant of the next event that will happen if no command comes first.</summary>
    public static DateTimeOffset? NextAt(EntityState state, DateTimeOffset? watchedSince = null)
    {
        var playAt = PlayAt(state, watchedSince);
        var dropAt = DropAt(state);
        return dropAt < playAt ? dropAt : playAt ?? dropAt;
    }

    /// <summary>The next event, if it is due by <paramref name="until"/>. A step that can start is not dropped instead.</summary>
    public static EntityEvent? Due(EntityState state, DateTimeOffset until, DateTimeOffset? watchedSince = null)
    {
        if (NextAt(state, watchedSince) is not { } at || at > until)
        {
            return null;
        }

        if (PlayAt(state, watchedSince) != at)
        {
            return DropLateSteps(state, at);
        }

        if (FirstToExpire(state) is not { } shown)
        {
            return state.Waiting[0] is HeldStep ? new StepResumed { At = at } : new StepStarted { At = at };
        }

        if (state.IsWhileWatched && watchedSince is null)
        {
            return Rewind(state, at);
        }

        return new MessageExpired(shown.Id) { At = at, Choice = shown.Waits ? shown.Ballots.Winner(shown.OnScreen.Message) : null };
    }

    /// <summary>Holds the current step as it was when it started or last resumed, since no one knows how much was seen.</summary>
    public static StepHeld Rewind(EntityState state, DateTimeOffset at) =>
        new(at - state.Showing.Min(shown => shown.RunningSince)) { At = at };

    /// <summary>The state after everything that is due by <paramref name="until"/>.</summary>
    public static EntityState Advance(EntityState state, DateTimeOffset until)
    {
        while (Due(state, until) is { } due)
        {
            state = state.Apply(due);
        }

        return state;
    }

    private static StepsDropped DropLateSteps(EntityState state, DateTimeOffset at)
    {
        var index = state.Waiting.FindIndex(step => step.NotAfter == state.DropAt);
        return new StepsDropped(index, 1 + state.Waiting[index].Followers) { At = at };
    }

    private static DateTimeOffset? DropAt(EntityState state) => state.DropAt is { } limit ? Later(limit, state.At) : null;

    /// <summary>When a showing message next ends or, if none shows, when the next step starts.</summary>
    private static DateTimeOffset? PlayAt(EntityState state, DateTimeOffset? watchedSince)
    {
        if (!state.Showing.IsEmpty)
        {
            return FirstToExpire(state)?.OnScreen.ExpiresAt is { } due ? Later(due, state.At) : null;
        }

        if (state.IsPaused || state.Waiting is not [var step, ..] || (step.WhileWatched && watchedSince is null))
        {
            return null;
        }

        var start = Later(state.At, step.NotBefore ?? state.At);
        if (step.WhileWatched)
        {
            start = Later(start, watchedSince!.Value);
        }

        return start > step.NotAfter ? null : start;
    }

    private static ShownMessage? FirstToExpire(EntityState state)
    {
        ShownMessage? first = null;
        foreach (var shown in state.Showing)
        {
            if (shown.OnScreen.ExpiresAt < (first?.OnScreen.ExpiresAt ?? DateTimeOffset.MaxValue))
            {
                first = shown;
            }
        }

        return first;
    }
}
