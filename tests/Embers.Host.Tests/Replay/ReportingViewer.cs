using Embers.Persistence;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

internal static class ReportingViewer
{
    /// <summary>Attaches a viewer, and waits until its details are in the log.</summary>
    public static async Task<RawViewer> ViewAsync(this TestServer server, ReplayLog log, string player, ViewerDetails details)
    {
        var viewer = await RawViewer.ConnectAsync(server, await server.TokenAsync(player));
        await viewer.InputAsync(details);
        viewer.KeepReading();
        await Wait.Until(async () =>
            await log.ViewerAsync(player, DateTimeOffset.MaxValue) is { } last && last with { Connection = 0 } == details);
        return viewer;
    }
}
