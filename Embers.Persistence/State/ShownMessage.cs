using System.Collections.Immutable;
using System.IO.Hashing;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>A message that has started, and is showing or held.</summary>
/// <param name="OnScreen">The message as every screen that shows it holds it.</param>
/// <param name="Serial">The number of the event that opened it, which tells two openings of one id apart.</param>
internal sealed record ShownMessage(ScreenMessage OnScreen, long Serial)
{
    public string Id => OnScreen.Id;

    /// <summary>When it opened. Unlike the instants of <see cref="OnScreen"/>, a pause does not move this.</summary>
    public DateTimeOffset FirstShownAt { get; init; } = OnScreen.OpenedAt;

    public Origin Origin { get; init; }

    public Ballots Ballots { get; init; } = Ballots.None;

    /// <summary>Whether a viewer was ready at some time before it was last held.</summary>
    public bool WasWatched { get; init; }

    public bool IsVote => Waits && OnScreen.Message.Settings.IsVote;

    public bool Waits => OnScreen.Opening != 0;

    /// <summary>Since when it has shown without a break.</summary>
    public DateTimeOffset RunningSince => OnScreen.ResumedAt ?? OnScreen.OpenedAt;

    /// <summary>
    /// What an answer names: the event that gave a waiting message its text. It fits a JavaScript number. The event's number is not
    /// enough, since a log that is removed starts at 1 again. So it also holds a hash of the sending and the text or, in formats 1
    /// and 2, the event's instant, which changes if the clock is mended.
    /// </summary>
    public static long OpeningOf(Message question, Origin origin, DateTimeOffset at, long sequence) => origin.Sending == 0
        ? (at.ToUnixTimeMilliseconds() * 1000) + (sequence % 1000)
        : (long)(XxHash3.HashToUInt64(question.ToNbt().Span, origin.Sending) >> 12) + sequence;

    /// <summary>The same place in its animation and the same remaining time, that much later.</summary>
    public ShownMessage Shifted(TimeSpan by) => this with
    {
        OnScreen = OnScreen with
        {
            OpenedAt = OnScreen.OpenedAt + by,
            RevealedFrom = OnScreen.RevealedFrom + by,
            ExpiresAt = OnScreen.ExpiresAt + by,
            ResumedAt = OnScreen.ResumedAt + by,
            Bars = OnScreen.Bars is { } bars ? bars with { Since = bars.Since + by } : null,
        },
    };
}

/// <summary>A step that has started and stands still, because of a pause, an interruption or the want of a viewer.</summary>
/// <param name="Shown">Its messages, as they would be if they were showing at <paramref name="Since"/>.</param>
/// <param name="Since">The instant that its messages' instants count from.</param>
internal sealed record HeldStep(ImmutableArray<ShownMessage> Shown, DateTimeOffset Since) : Step([])
{
    /// <summary>The same step, as it would be if it resumed at an instant.</summary>
    public HeldStep AsOf(DateTimeOffset at) =>
        this with { Shown = [.. Shown.Select(each => each.Shifted(at - Since))], Since = at };
}
