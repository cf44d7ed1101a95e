using System.Runtime.InteropServices;

namespace Embers.Render;

/// <summary>Where OpenTK 2 must not even be asked for a window, because it would end or take over the process.</summary>
internal static class WindowSupport
{
    /// <summary>Why this machine can have no window, or null if one may be tried.</summary>
    public static string? Obstacle => ObstacleOn(ThisPlatform, Environment.GetEnvironmentVariable("DISPLAY"));

    private static OSPlatform ThisPlatform =>
        Array.Find([OSPlatform.Windows, OSPlatform.OSX, OSPlatform.Linux], RuntimeInformation.IsOSPlatform);

    public static string? ObstacleOn(OSPlatform platform, string? display)
    {
        // OpenTK sets up Cocoa's menu on the window's thread, which macOS allows only on the main one.
        if (platform == OSPlatform.OSX)
        {
            return "Embers has no window of its own on macOS";
        }

        // Without X11, OpenTK would try to take over the Linux console.
        var needsDisplay = platform != OSPlatform.Windows;
        return needsDisplay && string.IsNullOrEmpty(display) ? "there is no display (DISPLAY is not set)" : null;
    }
}
