using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using System.Text;
using Embers.Text;
using OpenTK.Graphics.OpenGL4;

namespace Embers.Render;

/// <summary>Connects OpenTK 2, which was written for the .NET Framework and Mono, to this machine's libraries.</summary>
internal static class GlBindings
{
    private static readonly Lock Gate = new();
    private static bool _isMapped;

    private static nint[] Addresses => Table<nint>("EntryPoints");

    private static bool IsLoaded => Addresses.AsSpan().ContainsAnyExcept(0);

    /// <summary>Checks a host's context before any call that would crash without one.</summary>
    public static void RequireCurrentContext(Func<string, nint>? getAddress)
    {
        if (getAddress is not null)
        {
            Load(getAddress);
        }

        if (!IsLoaded)
        {
            throw new EmbersException(
                "The overlay cannot find OpenGL's functions: pass it your window library's getProcAddress.");
        }

        var version = GL.GetString(StringName.Version);
        if (!Version.TryParse(version?.Split(' ')[0], out var number) || number < new Version(3, 3))
        {
            throw new EmbersException(string.IsNullOrEmpty(version)
                ? "The overlay needs an OpenGL context, and none is current on this thread."
                : $"The overlay needs OpenGL 3.3, and the current context is '{version}'.");
        }
    }

    /// <summary>Finds OpenGL's functions, unless OpenTK has them already.</summary>
    /// <remarks>
    /// OpenTK's own way, a <c>GraphicsContext</c> round the handle, would connect to the display, and would replace its one
    /// idea of "the current context" for the whole process, which breaks any window of ours or of the host.
    /// </remarks>
    public static void Load(Func<string, nint> getAddress)
    {
        lock (Gate)
        {
            if (IsLoaded)
            {
                return;
            }

            var addresses = Addresses;
            var names = Table<byte>("EntryPointNames");
            var offsets = Table<int>("EntryPointNameOffsets");
            for (var i = 0; i < addresses.Length; i++)
            {
                var name = names.AsSpan(offsets[i]);
                addresses[i] = getAddress(Encoding.ASCII.GetString(name[..name.IndexOf((byte)0)]));
            }
        }
    }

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

    private static T[] Table<T>(string name) =>
        (T[])typeof(GL).GetField(name, BindingFlags.NonPublic | BindingFlags.Static)!.GetValue(null)!;
}
