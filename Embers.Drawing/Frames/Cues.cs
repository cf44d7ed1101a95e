using Embers.Text;

namespace Embers.Render;

/// <summary>
/// How much of one message the host has been told of. It outlives layouts, so a resize or a reload repeats nothing.
/// </summary>
internal struct CueProgress
{
    public DateTimeOffset OpenedAt;
    public DateTimeOffset RevealedFrom;
    public DateTimeOffset? ResumedAt;
    public ScreenMessage? Message;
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

    // Most steps that leave were closed and never come back, so only the latest are remembered.
    private const int MostAway = 256;

    private readonly PriorityQueue<Cue, (long Due, long Order)> _due = new();

    /// <summary>Steps that left the screen before their time. One that was paused comes back, and must repeat no event.</summary>
    private readonly Dictionary<(string Id, string? Group, string? Channel), CueProgress> _away = [];
    private long _order;
    private DateTimeOffset _latest;

    public void Gather(DrawnMessage shown, DateTimeOffset at)
    {
        var message = shown.Message;
        var text = shown.Layout.Text;
        ref var progress = ref shown.Progress;
        if ((progress.OpenedAt, progress.RevealedFrom) != (message.OpenedAt, message.RevealedFrom) || progress.Text is null)
        {
            if (progress.Message is { } replaced)
            {
                Add(new(CueKind.Leave, replaced), message.RevealedFrom.AddTicks(-1));
            }

            progress = Start(shown);
        }

        if (!ReferenceEquals(progress.Text, text) && progress.Text != text && options.OnText is not null)
        {
            Add(new(CueKind.Text, message, SpokenText.Of(shown)), message.RevealedFrom);
        }

        progress.Message = message;
        progress.Text = text;
        GatherEvents(shown, at, at);
        var now = shown.RevealAt(at);
        if (options.OnSound is not null && now > progress.Heard && double.IsFinite(now)
            && shown.Chain.Reveal.SoundBetween(Math.Max(progress.Heard, now - LateSound), now) is { } sound)
        {
            Add(new(CueKind.Sound, message, sound), at);
        }

        progress.Heard = now;
    }

    /// <summary>Takes leave of a message that is no longer on the screen.</summary>
    public void Leave(DrawnMessage shown, DateTimeOffset at)
    {
        // A stall may have outlasted the message, or an answer have come before the next frame. What it reached is still owed.
        var message = shown.Message;
        var end = message.ExpiresAt <= at ? message.ExpiresAt : null;
        _latest = DateTimeOffset.MinValue;
        GatherEvents(shown, end?.AddTicks(-1) ?? shown.At, at);

        // This comes after its own last event and before the next line's first, so a game stops one clip and then starts another.
        Add(new(CueKind.Leave, message), _latest);
        if (end is null && message.Channel is not null && shown.Chain.Reveal.Events.Length > 0)
        {
            if (_away.Count == MostAway)
            {
                _away.Clear();
            }

            _away[(message.Id, message.Group, message.Channel)] = shown.Progress;
        }
    }

    /// <summary>If a callback throws, the rest wait for the next frame.</summary>
    public void Raise()
    {
        while (_due.TryDequeue(out var cue, out _))
        {
            switch (cue.Kind)
            {
                case CueKind.Text:
                    options.OnText?.Invoke(cue.Message, cue.Value);
                    break;
                case CueKind.Sound:
                    options.OnSound?.Invoke(cue.Message, cue.Value);
                    break;
                case CueKind.Event:
                    options.OnEvent?.Invoke(cue.Message, cue.Value);
                    options.OnTimedEvent?.Invoke(cue.Message, cue.Value, cue.Lateness);
                    break;
                default:
                    options.OnLeave?.Invoke(cue.Message);
                    break;
            }
        }
    }

    /// <summary>The progress of a message that has just opened, restarted its reveal, or come back from a pause.</summary>
    private CueProgress Start(DrawnMessage shown)
    {
        var message = shown.Message;
        var earlier = _away.Remove((message.Id, message.Group, message.Channel), out var away) ? away : shown.Progress;
        var progress = new CueProgress
        {
            OpenedAt = message.OpenedAt,
            RevealedFrom = message.RevealedFrom,
            ResumedAt = message.ResumedAt,
            Heard = -1,
        };
        if (message.ResumedAt is { } resumed && resumed > message.RevealedFrom)
        {
            // This viewer may have drawn a little past the pause before it heard of it, so its own count is the better one.
            var reached = shown.RevealAt(resumed);
            var sawIt = earlier.Text is not null && earlier.ResumedAt != resumed;
            progress.Heard = reached;
            progress.Events = sawIt ? earlier.Events : shown.Chain.Reveal.Events.Count(each => each.Seconds < reached);
        }

        return progress;
    }

    /// <summary>Gathers the events up to an instant. A clock that goes back repeats none.</summary>
    private void GatherEvents(DrawnMessage shown, DateTimeOffset upTo, DateTimeOffset at)
    {
        var message = shown.Message;
        var events = shown.Chain.Reveal.Events;
        var now = shown.RevealAt(upTo);
        for (ref var next = ref shown.Progress.Events; next < events.Length && events[next].Seconds <= now; next++)
        {
            // A press that completes the reveal makes the events that are left due at once.
            var due = message.RevealedFrom.AddSeconds(events[next].Seconds);
            if (message.RevealCompletedAt is { } completed && completed >= message.RevealedFrom && completed < due)
            {
                due = completed;
            }

            Add(new(CueKind.Event, message, events[next].Id, at > due ? at - due : TimeSpan.Zero), due);
        }
    }

    private void Add(Cue cue, DateTimeOffset due)
    {
        _due.Enqueue(cue, (due.UtcTicks, _order));
        _order++;
        _latest = due > _latest ? due : _latest;
    }

    private enum CueKind
    {
        Text,
        Event,
        Sound,
        Leave,
    }

    private readonly record struct Cue(CueKind Kind, ScreenMessage Message, string Value = "", TimeSpan Lateness = default);
}
