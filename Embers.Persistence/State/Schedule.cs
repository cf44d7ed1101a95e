using Embers.Text;

namespace Embers.Persistence;

/// <summary>What time alone does to a log. It follows from the state, so nothing depends on a timer having fired.</summary>
internal static class Schedule
{
    /// <summary>An instant as the log holds it: UTC, in whole milliseconds.</summary>
    public static DateTimeOffset Instant(DateTimeOffset time) =>
        DateTimeOffset.FromUnixTimeMilliseconds(time.ToUnixTimeMilliseconds());

    public static DateTimeOffset Later(DateTimeOffset one, DateTimeOffset other) => one > other ? one : other;

    public static DateTimeOffset? End(DateTimeOffset start, Duration? duration) =>
        duration?.Milliseconds is { } milliseconds ? start + TimeSpan.FromMilliseconds(milliseconds) : null;

    /// <summary>The next event that will happen if no command comes first.</summary>
    public static EntityEvent? Next(EntityState state)
    {
        if (state.Showing.IsEmpty)
        {
            return state.Waiting.IsEmpty ? null : new StepStarted { At = state.At };
        }

        ScreenMessage? first = null;
        foreach (var shown in state.Showing)
        {
            if (shown.OnScreen.ExpiresAt < (first?.ExpiresAt ?? DateTimeOffset.MaxValue))
            {
                first = shown.OnScreen;
            }
        }

        return first?.ExpiresAt is { } due ? new MessageExpired(first.Id) { At = due } : null;
    }

    /// <summary>The next event, if it is due by <paramref name="until"/>.</summary>
    public static EntityEvent? Due(EntityState state, DateTimeOffset until) =>
        Next(state) is { } next && next.At <= until ? next : null;

    /// <summary>The state after everything that is due by <paramref name="until"/>.</summary>
    public static EntityState Advance(EntityState state, DateTimeOffset until)
    {
        while (Due(state, until) is { } due)
        {
            state = state.Apply(due);
        }

        return state;
    }
}
