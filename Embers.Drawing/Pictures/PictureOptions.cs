using Embers.Text;

namespace Embers.Render;

/// <summary>What turns a draw list into pixels.</summary>
public enum Backend
{
    /// <summary>OpenGL if the program has Embers.Render and the machine has a driver, and otherwise the CPU.</summary>
    Auto,

    /// <summary>OpenGL 3.3 with no display, through EGL. It needs the package Embers.Render.</summary>
    OpenGl,

    /// <summary>A rasteriser that needs no graphics driver.</summary>
    Cpu,
}

/// <summary>The form of a PNG or GIF.</summary>
public sealed record PictureOptions
{
    internal const int MaxSide = 8192;
    internal const int MaxFramesPerSecond = 50;

    /// <summary>In pixels, up to 8,192.</summary>
    public int Width { get; init; } = 1280;

    /// <summary>In pixels, up to 8,192.</summary>
    public int Height { get; init; } = 720;

    /// <summary>What is behind the text. A GIF has no partial transparency, so there it is laid over black.</summary>
    public Backdrop Backdrop { get; init; } = Backdrop.Slate;

    /// <summary>For a GIF, up to 50, beyond which browsers slow a GIF down.</summary>
    public int FramesPerSecond { get; init; } = 20;

    internal static void CheckSize(int width, int height)
    {
        if (width is < 1 or > MaxSide || height is < 1 or > MaxSide)
        {
            throw new EmbersException($"A size of {width}x{height} cannot be drawn: each side is from 1 to {MaxSide} pixels.");
        }
    }
}
