using Embers.Testing;
using OpenTK.Graphics.OpenGL4;

namespace Embers.Render.Tests;

[Collection(nameof(OpenGlUsers))]
public class BackEndTests
{
    /// <summary>
    /// Out of 255, in any channel of any pixel. A driver may filter textures in 8 bits, which a sharp edge magnifies.
    /// </summary>
    private const int Tolerance = 16;

    public static TheoryData<string> Scenes =>
    [
        FrameTests.Everything,
        "[scale 8]<neon>Ag سلام<br>你🔥",
        "[scale 4]<neon f=3.5>Steep",
        "[scale 2]<size 0.6><timer up/> <bar value=40 notches=4/></size><br><choice a>Yes</choice> <choice b>No",
        "[scale 0.5]Small text, שלום, नमस्ते, สวัสดี",
        "[scale 3][bggradient from=80FF0000 to=FF0000FF]<chaotic>chaotic</chaotic> <swing><u><outline>turned",
    ];

    [Theory]
    [MemberData(nameof(Scenes))]
    public void OpenGL_and_the_CPU_agree(string markup)
    {
        var cpu = Draw.Pixels(markup, 0.7);
        var gl = Draw.Pixels(markup, 0.7, backend: Backend.OpenGl);
        var differences = cpu.Zip(gl, (a, b) =>
                Enumerable.Range(0, 4).Max(i => Math.Abs((byte)(a >> (8 * i)) - (byte)(b >> (8 * i)))))
            .ToArray();

        Assert.True(cpu.Count(pixel => pixel != 0) > 300);
        Assert.InRange(differences.Max(), 0, Tolerance);
        Assert.InRange(differences.Sum() / (double)cpu.Count(pixel => pixel != 0), 0, 1.5);
    }

    [Theory]
    [InlineData(Backend.Cpu)]
    [InlineData(Backend.OpenGl)]
    public void Large_text_on_a_transparent_target_is_sharp_and_has_no_dark_fringe(Backend backend)
    {
        var pixels = Draw.Pixels("[scale 12][shadow false]<b>O", backend: backend);
        int[] edge = [.. Enumerable.Range(0, pixels.Length).Where(i => pixels[i] >> 24 is > 32 and < 224)];

        Assert.All(pixels.Distinct(), pixel => Assert.Equal(pixel >> 24, (byte)pixel, 1.0));
        Assert.True(edge.Length > 400);
        Assert.All(edge, i =>
            Assert.Contains(
                from row in new[] { -1, 0, 1 }
                from column in new[] { -1, 0, 1 }
                select pixels[i + (row * Draw.Width) + column] >> 24,
                alpha => alpha >= 224));
    }

    [Fact]
    public void The_widest_halo_fades_to_nothing_at_its_edge()
    {
        var pixels = Draw.Pixels("[anchor MIDDLE][scale 8]<neon r=8 i=3>H");
        var edge = Enumerable.Range(Draw.Width, pixels.Length - (2 * Draw.Width))
            .Where(i => pixels[i - 1] == 0 || pixels[i + 1] == 0 || pixels[i - Draw.Width] == 0 || pixels[i + Draw.Width] == 0);

        Assert.True(Draw.Ink(pixels) is var ink && ink.Right - ink.Left > 380);
        Assert.InRange(edge.Max(i => pixels[i] >> 24), 1u, 4u);
    }

    [Fact]
    public void A_GIF_has_the_frames_of_its_stretch()
    {
        using var renderer = new PictureRenderer(backend: Backend.Cpu);
        using var file = new MemoryStream();
        renderer.WriteGif(
            file,
            _ => Draw.Screen("[scale 4]<c 00FF00><typewriter speed=50>HHHH"),
            Draw.Start,
            Draw.At(0.2),
            new() { Width = 320, Height = 240 });

        var greens = Images
            .Read(file.ToArray())
            .Frames.Select(frame => frame.Count(pixel => (pixel & 0xE0E0E0) == 0x00E000))
            .ToArray();
        Assert.Equal([1, 2, 3, 4], greens.Select(count => Math.Round((double)count / greens[0])));
    }

    [Fact]
    public void An_overlay_leaves_the_games_OpenGL_state_as_it_was()
    {
        using var context = new EglContext();
        using var current = context.Enter();
        using var overlay = new Overlay(null, EglContext.GetProcAddress);
        var target = GL.GenTexture();
        var pixels = new uint[Draw.Width * Draw.Height];
        GL.BindTexture(TextureTarget.Texture2D, target);
        GL.TexImage2D(
            TextureTarget.Texture2D,
            0,
            PixelInternalFormat.Rgba8,
            Draw.Width,
            Draw.Height,
            0,
            PixelFormat.Rgba,
            PixelType.UnsignedByte,
            pixels);
        GL.BindFramebuffer(FramebufferTarget.Framebuffer, GL.GenFramebuffer());
        GL.FramebufferTexture2D(
            FramebufferTarget.Framebuffer, FramebufferAttachment.ColorAttachment0, TextureTarget.Texture2D, target, 0);
        GL.BindTexture(TextureTarget.Texture2D, GL.GenTexture());
        GL.BindTexture(TextureTarget.Texture2DArray, GL.GenTexture());
        GL.BindSampler(0, GL.GenSampler());
        GL.BindVertexArray(GL.GenVertexArray());
        GL.BindBuffer(BufferTarget.ArrayBuffer, GL.GenBuffer());
        GL.BindBuffer(BufferTarget.PixelUnpackBuffer, GL.GenBuffer());
        GL.PixelStore(PixelStoreParameter.UnpackRowLength, 7);
        GL.PixelStore(PixelStoreParameter.UnpackAlignment, 8);
        Array.ForEach(
            [EnableCap.DepthTest, EnableCap.CullFace, EnableCap.ScissorTest, EnableCap.StencilTest, EnableCap.RasterizerDiscard],
            GL.Enable);
        GL.Scissor(1, 2, 3, 4);
        GL.Viewport(5, 6, 7, 8);
        GL.ColorMask(false, true, false, false);
        GL.BlendFunc(BlendingFactorSrc.DstColor, BlendingFactorDest.Zero);
        GL.BlendEquation(BlendEquationMode.Max);
        GL.PolygonMode(MaterialFace.FrontAndBack, PolygonMode.Line);
        GL.ActiveTexture(TextureUnit.Texture3);
        var before = AllState();

        overlay.Draw(Draw.Screen("[scale 4]<neon><c 00FF00>Text🔥"), Draw.Start, Draw.Width, Draw.Height);

        Assert.Equal(ErrorCode.NoError, GL.GetError());
        Assert.Equal(before, AllState());
        GL.ReadPixels(0, 0, Draw.Width, Draw.Height, PixelFormat.Rgba, PixelType.UnsignedByte, pixels);
        Assert.Equal(
            Draw.Pixels("[scale 4]<neon><c 00FF00>Text🔥").Count(pixel => pixel == 0xFF00FF00),
            pixels.Count(pixel => pixel == 0xFF00FF00),
            60.0);
    }

    // Every value that OpenGL will tell, with the first texture unit active as well as the game's.
    private static List<string> AllState()
    {
        List<string> state = [];
        foreach (
            var unit in new[] { (TextureUnit)GL.GetInteger(GetPName.ActiveTexture), TextureUnit.Texture0, TextureUnit.Texture3 })
        {
            GL.ActiveTexture(unit);
            foreach (var name in Enum.GetValues<GetPName>().Where(name => name != GetPName.Timestamp))
            {
                var values = new int[256];
                GL.GetInteger(name, values);
                state.Add($"{name}: {GL.GetError()} {string.Join(' ', values[..4])}");
            }
        }

        return state;
    }
}

/// <summary>OpenTK keeps its bindings in static fields, and a display is chosen for the whole process.</summary>
[CollectionDefinition(nameof(OpenGlUsers))]
public sealed class OpenGlUsers;
