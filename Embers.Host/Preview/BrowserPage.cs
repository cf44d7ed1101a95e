using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Embers.Render;
using Embers.Text;

namespace Embers.Host;

/// <summary>What <c>--browser</c> does: it opens a server's page <c>/view</c> in place of a window.</summary>
internal static class BrowserPage
{
    /// <summary>The page cannot make itself a new token, so it gets one that outlasts a day's work.</summary>
    public static readonly TimeSpan TokenLifetime = TimeSpan.FromHours(12);

    /// <summary>What to say when no window can be opened.</summary>
    public const string Offer = "Add --browser to show it in a web browser.";

    public static Option<bool> NewOption() => new("--browser") { Description = "Show it in a web browser, and not in a window." };

    /// <summary>In a clone, brings the viewer up to date. The packed tool holds it ready.</summary>
    /// <exception cref="EmbersException">It is not there, and cannot be built.</exception>
    public static async Task BuildViewerAsync(RunContext run)
    {
        var viewer = ViewerFolder.Find(run.Terminal.Variable);
        var isUpToDate = viewer.Checkout is { } checkout && await TryBuildAsync(run, checkout);
        if (!viewer.IsBuilt)
        {
            throw new EmbersException(ViewerFolder.NotBuilt);
        }

        if (viewer.Checkout is not null && !isUpToDate)
        {
            run.Warn("The browser viewer could not be built again, so it is as it was at its last build.");
        }
    }

    /// <summary>Opens a running server's page on a player's screen, with the token given or a new one.</summary>
    public static async Task ViewAsync(RunContext run, Uri server, string player, string? token, WindowOptions options)
    {
        using var embers = token is null ? run.ConnectToServer() : null;
        token ??= (await embers!.CreateViewerTokenAsync(player, TokenLifetime, run.Stopping)).Token;
        await RequireViewerAsync(run, server);
        Open(run, server, token, options);
    }

    /// <summary>Prints the page's address, and opens it if this machine has a browser.</summary>
    /// <remarks>With a farewell, the page says that when the server stops, and does not wait for it to come back.</remarks>
    public static void Open(RunContext run, Uri server, string token, WindowOptions options, string? farewell = null)
    {
        var fields = FieldsOf(token, options)
            .Append(KeyValuePair.Create("farewell", farewell))
            .Where(field => field.Value is not null)
            .Select(field => $"{field.Key}={Uri.EscapeDataString(field.Value!)}");
        var address = $"{ViewerLink.Resolve(server, "view").AbsoluteUri}#{string.Join('&', fields)}";
        run.Note(TryLaunch(run, address) ? "Opening this address in your browser:" : "Open this address in a browser:");
        run.Print(address);
    }

    // A server that runs from this clone gets the viewer from a build here.
    private static async Task RequireViewerAsync(RunContext run, Uri server)
    {
        if (server.IsLoopback && ViewerFolder.Find(run.Terminal.Variable).Checkout is { } checkout)
        {
            await TryBuildAsync(run, checkout);
        }

        using var http = new HttpClient(ViewerLink.HandlerFor(server));
        try
        {
            using var reply = await http.GetAsync(ViewerLink.Resolve(server, ViewerFolder.Script), run.Stopping);
            if (!reply.IsSuccessStatusCode)
            {
                throw new EmbersException($"The server at {server.Authority} has no browser viewer. {ViewerFolder.HowToBuild}");
            }
        }
        catch (HttpRequestException e)
        {
            throw new EmbersException($"The server at {server.Authority} cannot be reached: {e.GetBaseException().Message}", e);
        }
    }

    // What is left at its default is left out, so that the browser's own language and its wish for less motion count.
    private static Dictionary<string, string?> FieldsOf(string token, WindowOptions options)
    {
        var viewer = options.Render.Viewer;
        var usual = new ViewerSettings();
        var color = options.Backdrop.Color;
        var cssColor = $"#{(byte)color:x2}{(byte)(color >> 8):x2}{(byte)(color >> 16):x2}";
        return new()
        {
            ["token"] = token,
            ["title"] = options.Title,
            ["backdrop"] = options.Backdrop == Backdrop.Dusk ? null : cssColor,
            ["language"] = viewer.Language == usual.Language ? null : viewer.Language,
            ["text-scale"] = viewer.TextScale == usual.TextScale ? null : viewer.TextScale.ToString(CultureInfo.InvariantCulture),
            ["gui-scale"] = viewer.GuiScale == usual.GuiScale ? null : viewer.GuiScale.ToString(CultureInfo.InvariantCulture),
            ["reduced-motion"] = viewer.ReducedMotion ? "true" : null,
            ["no-flashing"] = viewer.NoFlashing ? "true" : null,
            ["disabled-effects"] = viewer.DisabledEffects.IsEmpty ? null : string.Join(',', viewer.DisabledEffects),
        };
    }

    private static bool TryLaunch(RunContext run, string address)
    {
        var chosen = run.Terminal.Variable("BROWSER");
        var hasDesktop = !OperatingSystem.IsLinux()
            || $"{run.Terminal.Variable("DISPLAY")}{run.Terminal.Variable("WAYLAND_DISPLAY")}".Length > 0;
        if (string.IsNullOrEmpty(chosen) && !hasDesktop)
        {
            return false;
        }

        try
        {
            using var browser = Process.Start(
                string.IsNullOrEmpty(chosen) ? new ProcessStartInfo(address) { UseShellExecute = true } : new(chosen, [address]));
            return true;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    private static async Task<bool> TryBuildAsync(RunContext run, string checkout)
    {
        var script = Path.Combine(checkout, "clients", "js", "build-viewer.js");
        try
        {
            using var build = Process.Start(new ProcessStartInfo("node", [script]) { RedirectStandardError = true })!;
            using var stop = run.Stopping.Register(() => build.Kill(entireProcessTree: true));
            build.ErrorDataReceived += (_, line) =>
            {
                if (!string.IsNullOrWhiteSpace(line.Data))
                {
                    run.Note(line.Data);
                }
            };
            build.BeginErrorReadLine();
            await build.WaitForExitAsync(run.Stopping);
            return build.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            // Node.js is not installed.
            return false;
        }
    }
}
