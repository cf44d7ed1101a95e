using System.Runtime.InteropServices;
using Embers.Testing;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Embers.Render.Tests;

[Collection(nameof(OpenGlUsers))]
public sealed class ReferenceFrameTests
{
    private const uint Black = 0xFF000000;

    public static TheoryData<string> Names => [.. ReferenceFrame.All.Select(frame => frame.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_CPU_and_OpenGL_draw_the_shipped_picture(string name)
    {
        var list = ReferenceFrame.All.Single(frame => frame.Name == name).List;
        var cpu = Enumerable.Repeat(Black, list.Width * list.Height).ToArray();
        var gl = new uint[cpu.Length];
        using var canvas = new GlCanvas();

        list.DrawOver(cpu);
        canvas.Draw(list, Black, gl);

        var shipped = Shipped(name, cpu, list);
        Assert.True(shipped.Count(pixel => pixel != Black) > 2000);
        Assert.InRange(PixelMatch.Of(shipped, cpu).Worst, 0, 1);
        Assert.True(PixelMatch.Of(shipped, gl).IsClose, $"{PixelMatch.Of(shipped, gl)}");
    }

    [Fact]
    public void A_mesh_or_a_picture_that_has_no_room_is_refused()
    {
        var list = ReferenceFrame.All[0].List;
        var indices = new int[20];

        Assert.Equal(40, Marshal.SizeOf<DrawVertex>());
        Assert.Equal(12, list.WriteVertices(new DrawVertex[13]));
        Assert.Equal(18, list.WriteIndices(indices));
        Assert.Equal([8, 9, 10, 10, 9, 11, 0, 0], indices[12..]);
        Assert.Contains("room for 11", Assert.Throws<ArgumentException>(() => list.WriteVertices(new DrawVertex[11])).Message);
        Assert.Throws<ArgumentException>(() => list.WriteIndices(new int[17]));
        Assert.Throws<ArgumentException>(() => list.DrawOver(new uint[100]));
    }

    private static uint[] Shipped(string name, uint[] drawn, DrawList list)
    {
        var path = Repo.File($"Embers.Drawing/Reference/{name}.png");
        if (Environment.GetEnvironmentVariable("EMBERS_APPROVE") == "1")
        {
            using var approved = Image.LoadPixelData<Rgba32>(MemoryMarshal.AsBytes(drawn.AsSpan()), list.Width, list.Height);
            approved.SaveAsPng(path);
        }

        using var image = Image.Load<Rgba32>(path);
        var pixels = new uint[image.Width * image.Height];
        image.CopyPixelDataTo(MemoryMarshal.AsBytes(pixels.AsSpan()));
        return pixels;
    }
}
