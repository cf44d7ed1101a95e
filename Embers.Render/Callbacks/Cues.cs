using Embers.Text;

namespace Embers.Render;

/// <summary>
/// How much of one message the host has been told of. It outlives layouts, so a resize or a reload repeats nothing.
/// </summary>
internal struct CueProgress
{
    public DateTimeOffset OpenedAt;
    public DateTimeOffset RevealedFrom;
    public string? Text;
    public int Events;

    /// <summary>The reveal's seconds at the last frame.</summary>
    public double Heard;
}

/// <summary>Gathers a frame's callbacks from all its messages, and raises them in the order in which they fell due.</summary>
internal sealed class Cues(RenderOptions options)
{
    // A key that was struck longer ago than this, before a stall or before the viewer came, is not worth hearing.
    private const double LateSound = 0.25;

    private readonly PriorityQueue<
        (Action<ScreenMessage, string> Callback, ScreenMessage Message, string Value),
        (long Due, long Order)
    > _due = new();
    private long _order;

    public void Gather(ShownMessage shown, DateTimeOffset at)
    {
        var message = shown.Message;
        var text = shown.Layout.Text;
        ref var progress = ref shown.Progress;
        if ((progress.OpenedAt, progress.RevealedFrom) != (message.OpenedAt, message.RevealedFrom) || progress.Text is null)
        {
            progress = new CueProgress { OpenedAt = message.OpenedAt, RevealedFrom = message.RevealedFrom, Heard = -1 };
        }

        if (!ReferenceEquals(progress.Text, text) && progress.Text != text && options.OnText is not null)
        {
            Add(options.OnText, message, shown.SpokenText(), 0);
        }

        progress.Text = text;
        GatherEvents(shown, at);
        var now = (at - message.RevealedFrom).TotalSeconds;
        if (options.OnSound is not null && now > progress.Heard
            && shown.Chain.Reveal.SoundBetween(Math.Max(progress.Heard, now - LateSound), now) is { } sound)
        {
            Add(options.OnSound, message, sound, now);
        }

        progress.Heard = now;
    }

    /// <summary>Gathers the events up to an instant. A clock that goes back repeats none.</summary>
    public void GatherEvents(ShownMessage shown, DateTimeOffset upTo)
    {
        var events = shown.Chain.Reveal.Events;
        var now = (upTo - shown.Message.RevealedFrom).TotalSeconds;
        for (ref var next = ref shown.Progress.Events; next < events.Length && events[next].Seconds <= now; next++)
        {
            Add(options.OnEvent, shown.Message, events[next].Id, events[next].Seconds);
        }
    }

    /// <summary>If a callback throws, the rest wait for the next frame.</summary>
    public void Raise()
    {
        while (_due.TryDequeue(out var cue, out _))
        {
            cue.Callback(cue.Message, cue.Value);
        }
    }

    private void Add(Action<ScreenMessage, string>? callback, ScreenMessage message, string value, double seconds)
    {
        if (callback is not null)
        {
            _due.Enqueue(
                (callback, message, value),
                (message.RevealedFrom.UtcTicks + (long)(seconds * TimeSpan.TicksPerSecond), _order++));
        }
    }
}
