using System.Reflection;
using System.Runtime.InteropServices;
using Embers.Render;

namespace Embers.Native;

/// <summary>The text that lasts for ever.</summary>
internal static class Constant
{
    public static readonly nint Empty = Marshal.StringToCoTaskMemUTF8("");

    public static readonly nint Version = Marshal.StringToCoTaskMemUTF8(typeof(Constant).Assembly
        .GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0]);

    public static readonly nint[] Shaders =
        Array.ConvertAll([ShaderSource.Glsl, ShaderSource.VertexHlsl, ShaderSource.PixelHlsl], Marshal.StringToCoTaskMemUTF8);
}
