using System.Runtime.InteropServices;
using OpenTK.Graphics.OpenGL4;

namespace Embers.Render.Tests;

/// <summary>A game's own OpenGL context, made current on this thread, with a framebuffer of two colour attachments.</summary>
internal sealed class Game : IDisposable
{
    private const string Egl = "libEGL.so.1";
    private const int Surfaceless = 0x31DD, OpenGlApi = 0x30A2, End = 0x3038;
    private const int MajorVersion = 0x3098, MinorVersion = 0x30FB, ProfileMask = 0x30FD;

    private readonly nint _display = eglGetPlatformDisplay(Surfaceless, 0, 0);

    public Game(bool isCompatibilityProfile = false)
    {
        Assert.True(eglInitialize(_display, 0, 0) && eglBindAPI(OpenGlApi));
        var profile = isCompatibilityProfile ? 2 : 1;
        Context = eglCreateContext(_display, 0, 0, [MajorVersion, 3, MinorVersion, 3, ProfileMask, profile, End]);
        Assert.True(eglMakeCurrent(_display, 0, 0, Context));
        GlBindings.Load(EglContext.GetProcAddress);
        GL.BindFramebuffer(FramebufferTarget.Framebuffer, GL.GenFramebuffer());
        Attach(FramebufferAttachment.ColorAttachment0);
        Attach(FramebufferAttachment.ColorAttachment1);
    }

    public static nint CurrentContext => eglGetCurrentContext();

    public nint Context { get; }

    /// <summary>An attachment's pixels, from the bottom row up.</summary>
    public static uint[] Pixels(ReadBufferMode attachment = ReadBufferMode.ColorAttachment0)
    {
        var pixels = new uint[Draw.Width * Draw.Height];
        GL.ReadBuffer(attachment);
        GL.ReadPixels(0, 0, Draw.Width, Draw.Height, PixelFormat.Rgba, PixelType.UnsignedByte, pixels);
        return pixels;
    }

    /// <summary>A linked program, whose vertices transform feedback can capture.</summary>
    public static int Program()
    {
        var shader = GL.CreateShader(ShaderType.VertexShader);
        GL.ShaderSource(shader, "#version 330 core\nvoid main() { gl_Position = vec4(0.0); }");
        GL.CompileShader(shader);
        var program = GL.CreateProgram();
        GL.AttachShader(program, shader);
        GL.TransformFeedbackVaryings(program, 1, ["gl_Position"], TransformFeedbackMode.InterleavedAttribs);
        GL.LinkProgram(program);
        return program;
    }

    /// <summary>Every value that OpenGL will tell, also for the second draw buffer and viewport.</summary>
    public static List<string> State()
    {
        const GetPName AlphaTest = (GetPName)0x0BC0, ClipOrigin = (GetPName)0x935C, FeedbackIsPaused = (GetPName)0x8E23;
        List<string> state = [];
        foreach (var name in Enum.GetValues<GetPName>().Append(AlphaTest).Append(ClipOrigin).Append(FeedbackIsPaused))
        {
            if (name != GetPName.Timestamp)
            {
                var values = new float[256];
                var second = new int[256];
                GL.GetFloat(name, values);
                GL.GetInteger((GetIndexedPName)name, 1, second);
                state.Add($"{name}: {GL.GetError()} {string.Join(' ', values[..4])} / {string.Join(' ', second[..4])}");
            }
        }

        state.Add($"Second scissor: {GL.IsEnabled(IndexedEnableCap.ScissorTest, 1)}");
        return state;
    }

    public void Dispose()
    {
        _ = eglMakeCurrent(_display, 0, 0, 0);
        _ = eglDestroyContext(_display, Context);
    }

    private static void Attach(FramebufferAttachment attachment)
    {
        const TextureTarget Target = TextureTarget.Texture2D;
        var texture = GL.GenTexture();
        var blank = new uint[Draw.Width * Draw.Height];
        GL.BindTexture(Target, texture);
        GL.TexImage2D(
            Target, 0, PixelInternalFormat.Rgba8, Draw.Width, Draw.Height, 0, PixelFormat.Rgba, PixelType.UnsignedByte, blank);
        GL.FramebufferTexture2D(FramebufferTarget.Framebuffer, attachment, Target, texture, 0);
    }

    [DllImport(Egl)]
    private static extern nint eglGetPlatformDisplay(int platform, nint nativeDisplay, nint attributes);

    [DllImport(Egl)]
    private static extern bool eglInitialize(nint display, nint major, nint minor);

    [DllImport(Egl)]
    private static extern bool eglBindAPI(int api);

    [DllImport(Egl)]
    private static extern nint eglCreateContext(nint display, nint config, nint shareWith, int[] attributes);

    [DllImport(Egl)]
    private static extern bool eglMakeCurrent(nint display, nint draw, nint read, nint context);

    [DllImport(Egl)]
    private static extern bool eglDestroyContext(nint display, nint context);

    [DllImport(Egl)]
    private static extern nint eglGetCurrentContext();
}
