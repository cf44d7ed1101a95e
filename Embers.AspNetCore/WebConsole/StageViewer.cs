using Embers.Persistence;
using Embers.Render;

namespace Embers.AspNetCore;

/// <summary>How a screen was drawn: by the last viewer to report, and by each viewer of the session.</summary>
internal sealed record StageViewers(StageViewer Last, StageViewer[] All)
{
    public static StageViewers Of(PackHistory packs, EntityState own, DateTimeOffset at) =>
        new(StageViewer.Of(packs.At(at, own.Viewer)), [.. own.Viewers.Select(viewer => StageViewer.Of(packs.At(at, viewer)))]);
}

/// <summary>A player's viewer as the console's stage takes it. The settings are those of the browser viewer.</summary>
internal sealed record StageViewer(string Size, string? Summary, object Settings, string Packs, string? Doubt)
{
    private const int MaxSide = 4096;

    public static StageViewer Of(AsSeen seen)
    {
        var (width, height) = PictureOperands.SizeOf(seen.Viewer, MaxSide);
        var own = seen.Viewer?.Settings ?? new ViewerSettings();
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
            own.HidesMessages,
            own.MaxDurationTicks,
            own.MaxMessages,
            SafeArea = new[] { left, top, right, bottom },
        };
        var summary = seen.Viewer is null ? null : Wording.Viewer(seen.Viewer);
        var size = FormattableString.Invariant($"{width}x{height}");
        return new StageViewer(size, summary, settings, seen.Version.Edition.Version, seen.Doubt);
    }
}
