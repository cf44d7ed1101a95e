using Embers.Render;
using Embers.Text;
using Opening = (string Id, string? Group, string? Channel, long OpenedAt);

namespace Embers.Browser;

/// <summary>
/// Holds a new message back while its translations, glyphs or pictures are being downloaded, so that it never shows, or is read
/// aloud, with stand-ins. A message that has changed shows as it was meanwhile. The rest of the screen goes on.
/// </summary>
internal sealed class WaitingRoom(FrameBuilder frames)
{
    private const int MostUnseen = 256;

    /// <summary>
    /// Steps that were held back from their start. A long download pauses such a step, and it comes back later.
    /// </summary>
    private readonly HashSet<(string Id, string? Group, string? Channel)> _unseen = [];
    private Dictionary<Opening, ScreenMessage> _admitted = [];
    private Screen? _given;
    private Screen? _shown;
    private bool _isWhole;

    /// <summary>The screen without what must wait.</summary>
    public Screen Admit(Screen screen, int width, int height)
    {
        var isUnchanged = ReferenceEquals(screen, _given) && (_isWhole || Js.IsWaitingForDownloads());
        return isUnchanged ? _shown! : AdmitAfresh(screen, width, height);
    }

    private static Opening OpeningOf(ScreenMessage message) =>
        (message.Id, message.Group, message.Channel, message.OpenedAt.UtcTicks);

    // A score changes many times a second, and a font's ASCII comes whole, so such a change is not laid out twice.
    private static bool MayNeedMore(Message was, Message now) => was != now
        && (was.Markup != now.Markup || was.Markup is null || now.Arguments.Except(was.Arguments).Any(IsMoreThanANumber)
            || now.Spans.Any(span => span.Inline is InlineTranslation));

    private static bool IsMoreThanANumber((string Name, string Value) argument) =>
        argument.Value.AsSpan().ContainsAnyExceptInRange(' ', '9');

    private Screen AdmitAfresh(Screen screen, int width, int height)
    {
        HashSet<ScreenMessage> lacking = new(ReferenceEqualityComparer.Instance);
        foreach (var message in screen.Messages)
        {
            var earlier = _admitted.GetValueOrDefault(OpeningOf(message));
            if (earlier is null || MayNeedMore(earlier.Message, message.Message))
            {
                var misses = Js.Misses();
                frames.LoadAssetsOf(message.Message, width, height);

                // New messages wait for each other, so that they appear in order.
                if (earlier is null || Js.Misses() != misses)
                {
                    lacking.Add(message);
                }
            }
        }

        _given = screen;
        _isWhole = lacking.Count == 0 || !Js.IsWaitingForDownloads();
        var shown = screen.Messages.Select(message => _isWhole || !lacking.Contains(message) ? Enter(message) : Hold(message));
        _shown = screen with { Messages = [.. shown.OfType<ScreenMessage>()] };
        _admitted = _shown.Messages.DistinctBy(OpeningOf).ToDictionary(OpeningOf);
        return _shown;
    }

    // A step that resumes skips the events from before its pause, and this viewer has raised none of them.
    private ScreenMessage Enter(ScreenMessage message) =>
        _unseen.Remove((message.Id, message.Group, message.Channel)) ? message with { ResumedAt = null } : message;

    /// <summary>What shows in a message's place: the message as it was, if it has shown.</summary>
    private ScreenMessage? Hold(ScreenMessage message)
    {
        var earlier = _admitted.GetValueOrDefault(OpeningOf(message));
        if (earlier is null && message is { Channel: not null, ResumedAt: null })
        {
            if (_unseen.Count == MostUnseen)
            {
                _unseen.Clear();
            }

            _unseen.Add((message.Id, message.Group, message.Channel));
        }

        return earlier;
    }
}
