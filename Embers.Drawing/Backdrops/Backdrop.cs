using System.Numerics;
using System.Runtime.InteropServices;
using Embers.Text;

namespace Embers.Render;

/// <summary>What stands in for the game behind the text, in a picture or a window.</summary>
public sealed class Backdrop
{
    // Leaves most of a GIF's 256 colours to the text.
    private const int MaxExactColors = 72;

    private readonly Func<int, int, DrawTexture>? _paint;
    private DrawTexture? _painted;

    private Backdrop(uint color, Func<int, int, DrawTexture>? paint = null)
    {
        Color = color;
        _paint = paint;
    }

    /// <summary>Nothing: a PNG keeps the text's own alpha.</summary>
    public static Backdrop Transparent { get; } = new(0);

    /// <summary>A plain blue-grey, on which both light text and its shadow show.</summary>
    public static Backdrop Slate { get; } = Solid(Rgba.FromRgb(0x262B36));

    /// <summary>Hills under an evening sky.</summary>
    public static Backdrop Dusk { get; } = new(0xFF000000, DuskScene.Paint);

    /// <summary>The premultiplied colour that a frame is cleared to.</summary>
    internal uint Color { get; }

    /// <summary>One colour.</summary>
    public static Backdrop Solid(Rgba color) => new(Pixel.Pack(color.ToVector()));

    internal void AddTo(DrawList list)
    {
        if (Painted(list.Width, list.Height) is { } texture)
        {
            var size = new Vector2(list.Width, list.Height);
            var quad = new Quad { Across = size with { Y = 0 }, Down = size with { X = 0 }, TexelTo = size, Color = Pixel.White };
            list.Add(QuadKind.Image, texture, quad);
        }
    }

    /// <summary>Its commonest colours when laid over black.</summary>
    internal uint[] OpaqueColors(int width, int height) => Painted(width, height) is { } texture
        ? [.. MemoryMarshal.Cast<byte, uint>(texture.PixelsOf(0)).ToArray().CountBy(pixel => pixel)
            .OrderByDescending(color => color.Value).ThenBy(color => color.Key).Take(MaxExactColors).Select(color => color.Key)]
        : [Color | 0xFF000000];

    // Bilinear sampling needs two texels each way. Threads that race paint equal textures.
    private DrawTexture? Painted(int width, int height)
    {
        width = Math.Max(2, width);
        height = Math.Max(2, height);
        var painted = _painted;
        if (painted is null || painted.Width != width || painted.Height != height)
        {
            painted = _paint?.Invoke(width, height);
            _painted = painted;
        }

        return painted;
    }
}
