using System.Reflection;
using Embers.Text;

namespace Embers.Render;

/// <summary>A graphics driver's framebuffer, whose pixels can be read back.</summary>
internal interface ICanvas : IDisposable
{
    /// <summary>Draws the list over a colour, and reads the frame into <paramref name="pixels"/>.</summary>
    void Draw(DrawList list, uint background, Span<uint> pixels);

    /// <summary>Opens the canvas of Embers.Render. It is found by name, since that package depends on this one.</summary>
    /// <exception cref="EmbersException">The program does not have that package, or the machine has no OpenGL.</exception>
    static ICanvas OpenGl()
    {
        var canvas = Type.GetType("Embers.Render.GlCanvas, Embers.Render")
            ?? throw new EmbersException("Drawing with OpenGL needs the package Embers.Render.");
        return (ICanvas)canvas.GetConstructor([])!.Invoke(BindingFlags.DoNotWrapExceptions, null, [], null);
    }
}
