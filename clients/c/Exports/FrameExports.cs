using System.Runtime.InteropServices;
using Embers.Render;
using static Embers.Native.Boundary;

namespace Embers.Native;

/// <summary>The functions of embers.h that build a frame and hand it over.</summary>
internal static unsafe class FrameExports
{
    [UnmanagedCallersOnly(EntryPoint = "embers_build")]
    public static Result Build(ulong handle, int width, int height, nint frame) =>
        Call(handle, (width, height, frame), static (viewer, given) =>
            Offer(given.frame, viewer.Build(given.width, given.height)));

    [UnmanagedCallersOnly(EntryPoint = "embers_build_reference")]
    public static Result BuildReference(ulong handle, nint name, nint frame) =>
        Call(handle, (name, frame), static (viewer, given) =>
            Offer(given.frame, viewer.BuildReference(TextAt(given.name, "name"))));

    [UnmanagedCallersOnly(EntryPoint = "embers_get_pixels")]
    public static Result GetPixels(ulong handle, nint pixels, nuint size) =>
        Call(handle, (pixels, size), static (viewer, given) => Draw(viewer.LastFrame, given.pixels, given.size));

    [UnmanagedCallersOnly(EntryPoint = "embers_get_mesh")]
    public static Result GetMesh(ulong handle, nint mesh) =>
        Call(handle, mesh, static (viewer, mesh) => Out<Mesh>(mesh, "mesh") = viewer.Meshes.Write(viewer.LastFrame));

    [UnmanagedCallersOnly(EntryPoint = "embers_forget_textures")]
    public static Result ForgetTextures(ulong handle) => Call(handle, 0, static (viewer, _) => viewer.Meshes.ForgetTextures());

    [UnmanagedCallersOnly(EntryPoint = "embers_shader")]
    public static nint GetShader(int language) => Constant.Shaders.ElementAtOrDefault(language);

    private static void Draw(DrawList list, nint pixels, nuint size)
    {
        var count = list.Width * list.Height;
        if (size < (nuint)count * sizeof(uint))
        {
            throw new ArgumentException(
                $"A frame of {list.Width}x{list.Height} takes {count * sizeof(uint)} bytes, not {size}.");
        }

        CpuRasterizer.Draw(list, new Span<uint>((void*)NotNull(pixels, "pixels"), count), background: 0);
    }
}
