using Embers.Text;

namespace Embers.Render;

/// <summary>What a viewer tells the server of how it draws. Asking again while nothing has changed allocates nothing.</summary>
internal sealed class ViewerReport
{
    private static readonly string? Release = typeof(ViewerReport).Assembly.GetName().Version?.ToString(3);

    private (PackIndex Packs, Task<string> Version)? _known;
    private ViewerDetails? _details;

    public ViewerDetails Of(int width, int height, ViewerSettings viewer, PackIndex packs)
    {
        if (_known?.Packs != packs)
        {
            _known = (packs, Platform.Current.VersionOfAsync(packs));
        }

        var version = _known!.Value.Version is { IsCompletedSuccessfully: true } found ? found.Result : null;
        if (_details?.Width != width || _details.Height != height || !ReferenceEquals(_details.Settings, viewer)
            || _details.Packs != version)
        {
            _details = new ViewerDetails(width, height, viewer) { Release = Release, Packs = version };
        }

        return _details;
    }
}
