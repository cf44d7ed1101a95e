using System.Runtime.InteropServices;

namespace Embers.Render;

/// <summary>The operating system's own OpenGL libraries: WGL on Windows, CGL on macOS, and GLX or EGL elsewhere.</summary>
internal static unsafe class SystemGl
{
    private static readonly Platform[] Platforms = Find();

    /// <summary>Whether one of these libraries has a context that is current on this thread.</summary>
    public static bool HasCurrentContext => Current is not null;

    private static Platform? Current => Array.Find(Platforms, static platform => platform.HasCurrentContext);

    /// <summary>A function of the context that is current, or 0.</summary>
    public static nint GetProcAddress(string name) => Current?.GetProcAddress(name) ?? 0;

    /// <summary>False for what loaders give in place of a function. Some Windows drivers give 1, 2, 3 or -1, and not 0.</summary>
    public static bool IsFunction(nint address) => address is < -1 or > 3;

    private static Platform[] Find()
    {
        if (OperatingSystem.IsWindows())
        {
            return [new("opengl32.dll", "wglGetCurrentContext", "wglGetProcAddress")];
        }

        if (OperatingSystem.IsMacOS())
        {
            return [new("/System/Library/Frameworks/OpenGL.framework/OpenGL", "CGLGetCurrentContext", loader: null)];
        }

        return
        [
            new("libEGL.so.1", "eglGetCurrentContext", "eglGetProcAddress"),
            new("libGL.so.1", "glXGetCurrentContext", "glXGetProcAddressARB"),
        ];
    }

    private sealed class Platform
    {
        private readonly nint _library;
        private readonly delegate* unmanaged<nint> _getCurrentContext;
        private readonly delegate* unmanaged<nint, nint> _getProcAddress;

        public Platform(string library, string getCurrentContext, string? loader)
        {
            if (NativeLibrary.TryLoad(library, out _library))
            {
                _getCurrentContext = (delegate* unmanaged<nint>)Export(getCurrentContext);
                _getProcAddress = (delegate* unmanaged<nint, nint>)(loader is null ? 0 : Export(loader));
            }
        }

        public bool HasCurrentContext => _getCurrentContext is not null && _getCurrentContext() != 0;

        // Windows exports OpenGL 1.1's functions, and its loader knows only the later ones. macOS exports them all.
        public nint GetProcAddress(string name)
        {
            var text = Marshal.StringToCoTaskMemUTF8(name);
            var address = _getProcAddress is null ? 0 : _getProcAddress(text);
            Marshal.FreeCoTaskMem(text);
            return IsFunction(address) ? address : Export(name);
        }

        private nint Export(string name) => NativeLibrary.TryGetExport(_library, name, out var address) ? address : 0;
    }
}
