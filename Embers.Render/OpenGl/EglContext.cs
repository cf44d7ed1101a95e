using System.Runtime.InteropServices;
using Embers.Text;

namespace Embers.Render;

/// <summary>An OpenGL 3.3 core context with no display, on EGL's surfaceless platform. One thread at a time may use it.</summary>
internal sealed partial class EglContext : IDisposable
{
    private const string Library = "libEGL.so.1";
    private const int SurfacelessPlatform = 0x31DD, OpenGlApi = 0x30A2, End = 0x3038;
    private const int MajorVersion = 0x3098, MinorVersion = 0x30FB, ProfileMask = 0x30FD, CoreProfile = 1;

    private readonly nint _display;
    private readonly nint _context;

    public EglContext()
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new EmbersException("OpenGL draws pictures only on Linux. Use the cpu back end.");
        }

        try
        {
            _display = GetPlatformDisplay(SurfacelessPlatform, 0, 0);
            var hostsApi = QueryApi();
            if (_display == 0 || Initialize(_display, 0, 0) == 0 || BindApi(OpenGlApi) == 0)
            {
                throw Unavailable($"EGL has no driver that works without a display (error 0x{GetError():X})");
            }

            _context = CreateContext(_display, 0, 0, [MajorVersion, 3, MinorVersion, 3, ProfileMask, CoreProfile, End]);
            var error = GetError();
            _ = BindApi(hostsApi);
            if (_context == 0)
            {
                throw Unavailable($"the driver has no OpenGL 3.3 (EGL error 0x{error:X})");
            }

            GlBindings.Load(GetProcAddress);
        }
        catch (Exception e) when (e is DllNotFoundException or EntryPointNotFoundException or BadImageFormatException)
        {
            throw Unavailable($"{Library} cannot be loaded", e);
        }
    }

    /// <summary>Makes the context current until the result is disposed. The thread must have no other context.</summary>
    public Current Enter()
    {
        var hostsApi = QueryApi();
        return BindApi(OpenGlApi) != 0 && MakeCurrent(_display, 0, 0, _context) != 0
            ? new Current(_display, hostsApi)
            : throw Unavailable($"its context cannot be made current (EGL error 0x{GetError():X})");
    }

    // The display is shared by the whole process, so it stays open.
    public void Dispose() => _ = DestroyContext(_display, _context);

    [LibraryImport(Library, EntryPoint = "eglGetProcAddress", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint GetProcAddress(string name);

    private static EmbersException Unavailable(string why, Exception? cause = null) => new(
        $"OpenGL is not available: {why}. On Debian, install libegl1 and libgl1-mesa-dri; or use the cpu back end.", cause);

    [LibraryImport(Library, EntryPoint = "eglGetPlatformDisplay")]
    private static partial nint GetPlatformDisplay(int platform, nint nativeDisplay, nint attributes);

    [LibraryImport(Library, EntryPoint = "eglInitialize")]
    private static partial int Initialize(nint display, nint major, nint minor);

    [LibraryImport(Library, EntryPoint = "eglBindAPI")]
    private static partial int BindApi(int api);

    [LibraryImport(Library, EntryPoint = "eglQueryAPI")]
    private static partial int QueryApi();

    [LibraryImport(Library, EntryPoint = "eglCreateContext")]
    private static partial nint CreateContext(nint display, nint config, nint shareWith, ReadOnlySpan<int> attributes);

    [LibraryImport(Library, EntryPoint = "eglMakeCurrent")]
    private static partial int MakeCurrent(nint display, nint draw, nint read, nint context);

    [LibraryImport(Library, EntryPoint = "eglDestroyContext")]
    private static partial int DestroyContext(nint display, nint context);

    [LibraryImport(Library, EntryPoint = "eglGetError")]
    private static partial int GetError();

    public readonly struct Current(nint display, int hostsApi) : IDisposable
    {
        public void Dispose()
        {
            _ = MakeCurrent(display, 0, 0, 0);
            _ = BindApi(hostsApi);
        }
    }
}
