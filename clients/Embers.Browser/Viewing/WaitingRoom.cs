using Embers.Render;
using Embers.Text;
using Opening = (string Id, string? Group, string? Channel, long OpenedAt);

namespace Embers.Browser;

/// <summary>
/// Holds a new message back while fonts or pictures are being downloaded, so that it never shows, or is read aloud, with
/// stand-ins. What is on the screen already goes on.
/// </summary>
internal sealed class WaitingRoom(FrameBuilder frames)
{
    private HashSet<Opening> _admitted = [];
    private Screen? _given;
    private Screen? _shown;

    /// <summary>The screen without the messages that must wait.</summary>
    public Screen Admit(Screen screen, int width, int height)
    {
        var wasWhole = ReferenceEquals(_shown, screen);
        var isUnchanged = ReferenceEquals(screen, _given) && (wasWhole || Js.IsWaitingForDownloads());
        return isUnchanged ? _shown! : AdmitAfresh(screen, width, height);
    }

    private static Opening OpeningOf(ScreenMessage message) =>
        (message.Id, message.Group, message.Channel, message.OpenedAt.UtcTicks);

    private Screen AdmitAfresh(Screen screen, int width, int height)
    {
        var newcomers = screen.Messages.RemoveAll(message => _admitted.Contains(OpeningOf(message)));
        foreach (var message in newcomers)
        {
            frames.LoadAssetsOf(message.Message, width, height);
        }

        var mustWait = !newcomers.IsEmpty && Js.IsWaitingForDownloads();
        _given = screen;
        _shown = mustWait ? screen with { Messages = screen.Messages.RemoveRange(newcomers) } : screen;
        _admitted = [.. _shown.Messages.Select(OpeningOf)];
        return _shown;
    }
}
