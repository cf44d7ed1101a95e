namespace Embers.Render;

/// <summary>
/// Keeps a panel up between one line of a conversation and the next. The server closes a message when it is answered, and the
/// game needs a moment to send the next. So a foreground role that this player answered lingers, until another takes its place.
/// </summary>
internal sealed class LastAnswered
{
    private const double HoldSeconds = 0.35;
    private const double FadeSeconds = 0.1;

    private DrawnMessage? _message;
    private DateTimeOffset _leftAt;

    /// <summary>Is told of each message that leaves the screen.</summary>
    public void Leave(DrawnMessage message, DateTimeOffset at)
    {
        var isDialogue = message is { Layout: { Role.IsForeground: true, Panel: not null }, Stack: null, IsAttached: false };
        if (isDialogue && message.Waiting?.Question is { IsAnswered: true, HasVoted: false })
        {
            _message = message;
            _leftAt = at;
        }
    }

    /// <summary>Adds the panel behind a frame's messages, if it still lingers.</summary>
    public void AddTo(List<DrawnMessage> shown, DateTimeOffset at)
    {
        if (_message is null)
        {
            return;
        }

        var seconds = (at - _leftAt).TotalSeconds;
        var next = FindNext(shown, _message);
        if (next is not null || seconds is < 0 or >= HoldSeconds + FadeSeconds)
        {
            next?.SkipsFadeIn = seconds > 0;
            _message = null;
            return;
        }

        _message.Linger((float)Math.Min(1, (HoldSeconds + FadeSeconds - seconds) / FadeSeconds));
        shown.Insert(0, _message);
    }

    private static DrawnMessage? FindNext(List<DrawnMessage> shown, DrawnMessage last)
    {
        foreach (var message in shown)
        {
            var isNewer = message.FirstFrame > last.LastFrame;
            if (isNewer && message.Layout.Panel is not null && message.Settings.Anchor == last.Settings.Anchor)
            {
                return message;
            }
        }

        return null;
    }
}
