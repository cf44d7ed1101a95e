using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>Connects OpenTK 2, which was written for the .NET Framework and Mono, to this machine's X libraries.</summary>
internal static unsafe class X11
{
    private static readonly Lock Gate = new();
    private static bool _isMapped;
    private static delegate* unmanaged<nint, nint, int> _hostsHandler;

    [ThreadStatic]
    private static bool _isWindowThread;

    /// <summary>
    /// Does the work of OpenTK.dll.config, which .NET ignores. Without it a window needs X11's development packages.
    /// </summary>
    public static void MapLibraries()
    {
        lock (Gate)
        {
            if (!_isMapped)
            {
                _isMapped = true;
                AssemblyLoadContext.GetLoadContext(typeof(GL).Assembly)!.ResolvingUnmanagedDll += Resolve;
            }
        }
    }

    /// <summary>
    /// Xlib ends the process when a request fails, as one for a context that the driver lacks does. From now on, a request of
    /// this thread only returns its failure. Those of other threads go to the handler that they had.
    /// </summary>
    public static void SurviveErrorsOnThisThread()
    {
        _isWindowThread = true;
        lock (Gate)
        {
            if (_hostsHandler is null && NativeLibrary.TryLoad("libX11.so.6", out var library))
            {
                var setHandler = (delegate* unmanaged<void*, void*>)NativeLibrary.GetExport(library, "XSetErrorHandler");
                delegate* unmanaged<nint, nint, int> ours = &OnError;
                _hostsHandler = (delegate* unmanaged<nint, nint, int>)setHandler(ours);
            }
        }
    }

    [UnmanagedCallersOnly]
    private static int OnError(nint display, nint error) =>
        _isWindowThread || _hostsHandler is null ? 0 : _hostsHandler(display, error);

    private static nint Resolve(Assembly assembly, string name)
    {
        var file = name switch
        {
            "libX11" or "libXi" => name + ".so.6",
            "libXinerama" or "libXxf86vm" => name + ".so.1",
            _ => null,
        };
        return assembly == typeof(GL).Assembly && file is not null && NativeLibrary.TryLoad(file, out var library) ? library : 0;
    }
}
