using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>A player's viewer as the console's stage takes it. The settings are those of the browser viewer.</summary>
internal sealed record StageViewer(string Size, string Summary, object Settings)
{
    private const int MaxSide = 4096;

    public static StageViewer Of(ViewerDetails seen)
    {
        var (width, height) = PictureOperands.SizeOf(seen, MaxSide);
        var own = seen.Settings;
        var (left, top, right, bottom) = own.SafeArea;
        var settings = new
        {
            own.Language,
            own.TextScale,
            own.GuiScale,
            own.ReducedMotion,
            own.NoFlashing,
            own.DisabledEffects,
            own.PixelRatio,
            own.Zoom,
            own.IsTouch,
            SafeArea = new[] { left, top, right, bottom },
        };
        return new StageViewer(FormattableString.Invariant($"{width}x{height}"), Wording.Viewer(seen), settings);
    }
}
