using System.Text.Json.Nodes;
using Embers.Text;
using OpenTK.Graphics.OpenGL4;

namespace Embers.Render.Tests;

[Collection(nameof(OpenGlUsers))]
public class OverlayTests
{
    private const string Markup = "[scale 4]<neon><c 00FF00>Text🔥";

    private static readonly Lazy<uint[]> InAPlainContext = new(() =>
    {
        using var game = new Game();
        using var overlay = new Overlay();
        DrawText(overlay);
        return Game.Pixels();
    });

    private static readonly Dictionary<string, Action> Hazards = new()
    {
        ["an upper left origin"] = () => GL.ClipControl(ClipOrigin.UpperLeft, ClipDepthMode.ZeroToOne),
        ["an alpha test"] = () =>
        {
            GL.Enable((EnableCap)0x0BC0);
            Function<AlphaFunc>("glAlphaFunc")((int)DepthFunction.Greater, 0.9f);
        },
        ["lines for back faces alone"] = () => GL.PolygonMode(MaterialFace.Back, PolygonMode.Line),
        ["two draw buffers"] = () => GL.DrawBuffers(2, [DrawBuffersEnum.ColorAttachment0, DrawBuffersEnum.ColorAttachment1]),
        ["indexed blending"] = () =>
        {
            GL.BlendFunc(1, BlendingFactorSrc.DstColor, BlendingFactorDest.Zero);
            GL.BlendEquation(1, BlendEquationMode.Max);
            GL.ColorMask(1, true, false, true, false);
        },
        ["indexed viewports"] = () =>
        {
            GL.ViewportIndexed(0, 0.5f, 1.5f, 30, 40);
            GL.ViewportIndexed(1, 5, 6, 7, 8);
            GL.Enable(IndexedEnableCap.ScissorTest, 0);
        },
        ["a program that is flagged for deletion"] = () =>
        {
            var program = Game.Program();
            GL.UseProgram(program);
            GL.DeleteProgram(program);
        },
        ["transform feedback"] = () =>
        {
            GL.UseProgram(Game.Program());
            GL.BindBufferBase(BufferRangeTarget.TransformFeedbackBuffer, 0, GL.GenBuffer());
            GL.BufferData(BufferTarget.TransformFeedbackBuffer, 1024, 0, BufferUsageHint.StreamRead);
            GL.BeginTransformFeedback(TransformFeedbackPrimitiveType.Points);
        },
    };

    private delegate void AlphaFunc(int function, float reference);

    public static TheoryData<string> HazardNames => [.. Hazards.Keys];

    [Theory]
    [MemberData(nameof(HazardNames))]
    public void Pixels_are_right_and_state_is_untouched_with(string hazard)
    {
        var expected = InAPlainContext.Value;
        using var game = new Game(isCompatibilityProfile: true);
        using var overlay = new Overlay();
        Hazards[hazard]();
        Assert.Equal(ErrorCode.NoError, GL.GetError());
        var before = Game.State();

        DrawText(overlay);

        Assert.Equal(ErrorCode.NoError, GL.GetError());
        Assert.Equal(before, Game.State());
        Assert.Contains(0xFF00FF00, expected);
        Assert.True(expected.AsSpan().SequenceEqual(Game.Pixels()), "The text is not as it is in a plain context.");
        Assert.DoesNotContain(Game.Pixels(ReadBufferMode.ColorAttachment1), pixel => pixel != 0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void In_a_context_made_anew_the_overlay_leaves_the_games_objects_alone(bool drawsAgain)
    {
        var expected = InAPlainContext.Value;
        Overlay overlay;
        using (new Game())
        {
            overlay = new Overlay();
            DrawText(overlay);
        }

        // A new context hands out the same names again, so these are the names that the overlay had.
        using var game = new Game();
        var objects = Enumerable.Range(0, 8).Select(_ => MakeObjects()).ToArray();
        if (drawsAgain)
        {
            DrawText(overlay);
            Assert.True(expected.AsSpan().SequenceEqual(Game.Pixels()), "The text is not as it was in the first context.");
        }

        overlay.Dispose();

        Assert.All(objects, isAlive => Assert.True(isAlive()));
        Assert.Equal(ErrorCode.NoError, GL.GetError());
    }

    [Fact]
    public void With_its_context_gone_the_overlay_refuses_to_draw_and_can_be_disposed()
    {
        Overlay overlay;
        using (new Game())
        {
            overlay = new Overlay();
        }

        Assert.Contains("none is current", Assert.Throws<EmbersException>(() => DrawText(overlay)).Message);
        overlay.Dispose();
    }

    [Fact]
    public void A_picture_leaves_the_games_context_current()
    {
        var expected = Draw.Pixels(Markup, backend: Backend.OpenGl);
        using var game = new Game();

        var pixels = Draw.Pixels(Markup, backend: Backend.OpenGl);

        Assert.Equal(game.Context, Game.CurrentContext);
        Assert.True(expected.AsSpan().SequenceEqual(pixels));
    }

    [Fact]
    public void The_renderer_itself_depends_on_what_OpenTK_needs_on_Windows()
    {
        var file = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Embers.Render.Tests.deps.json")));
        var libraries = file["targets"].AsObject().First().Value.AsObject();
        var renderer = libraries.Single(library => library.Key.StartsWith("Embers.Render/", StringComparison.Ordinal));
        var needs = renderer.Value["dependencies"].AsObject().Select(need => need.Key).ToArray();

        Assert.Contains("System.Drawing.Common", needs);
        Assert.Contains("Microsoft.Win32.SystemEvents", needs);
        Assert.DoesNotContain("SixLabors.ImageSharp", needs);
    }

    private static void DrawText(Overlay overlay) => overlay.Draw(Draw.Screen(Markup), Draw.Start, Draw.Width, Draw.Height);

    private static T Function<T>(string name) =>
        System.Runtime.InteropServices.Marshal.GetDelegateForFunctionPointer<T>(EglContext.GetProcAddress(name));

    /// <summary>Makes one object of each kind, and gives a check that they are all still there.</summary>
    private static Func<bool> MakeObjects()
    {
        var texture = GL.GenTexture();
        var buffer = GL.GenBuffer();
        var vertexArray = GL.GenVertexArray();
        var sampler = GL.GenSampler();
        var program = Game.Program();
        GL.BindTexture(TextureTarget.Texture2D, texture);
        GL.BindBuffer(BufferTarget.ArrayBuffer, buffer);
        GL.BindVertexArray(vertexArray);
        return () =>
            GL.IsTexture(texture) && GL.IsBuffer(buffer) && GL.IsVertexArray(vertexArray) && GL.IsSampler(sampler)
            && GL.IsProgram(program);
    }
}
