using Embers.Text;

namespace Embers.Render;

/// <summary>Cuts a screen down to what a player lets show. The last result is kept, so steady frames allocate nothing.</summary>
internal sealed class ViewerLimits
{
    private Screen? _given;
    private ViewerSettings? _viewer;
    private Screen? _shortened;
    private Screen? _newest;

    public Screen Apply(Screen screen, DateTimeOffset at, ViewerSettings viewer)
    {
        if (viewer is { HidesMessages: false, MaxDurationTicks: 0, MaxMessages: 0 })
        {
            return screen;
        }

        if (_shortened is null || !ReferenceEquals(screen, _given) || !ReferenceEquals(viewer, _viewer))
        {
            _given = screen;
            _viewer = viewer;
            _shortened = Shortened(screen, viewer);
            _newest = null;
        }

        var kept = viewer.HidesMessages ? 0 : CountFromEnd(_shortened, at, viewer.MaxMessages);
        if (_newest?.Messages.Length != kept)
        {
            _newest = _shortened with { Messages = _shortened.Messages[^kept..] };
        }

        return _newest;
    }

    // In Apply, this closure would be allocated in every frame.
    private static Screen Shortened(Screen screen, ViewerSettings viewer) =>
        screen with { Messages = [.. screen.Messages.Select(message => Shortened(message, viewer))] };

    private static ScreenMessage Shortened(ScreenMessage message, ViewerSettings viewer)
    {
        // A prompt that vanished could never be answered.
        if (viewer.MaxDurationTicks == 0 || message.Message.Waits)
        {
            return message;
        }

        var latest = message.RevealedFrom + TimeSpan.FromMilliseconds(viewer.MaxDurationTicks * 50L);
        return message.ExpiresAt <= latest ? message : message with { ExpiresAt = latest };
    }

    /// <summary>How many of the last messages it takes to hold the <paramref name="most"/> newest that are showing.</summary>
    private static int CountFromEnd(Screen screen, DateTimeOffset at, int most)
    {
        var showing = 0;
        for (var count = 1; count <= screen.Messages.Length; count++)
        {
            if (!screen.Messages[^count].Shows(at))
            {
                continue;
            }

            showing++;
            if (showing == most)
            {
                return count;
            }
        }

        return screen.Messages.Length;
    }
}
