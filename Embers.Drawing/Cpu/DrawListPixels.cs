namespace Embers.Render;

/// <summary>A draw list as pixels, with no graphics driver.</summary>
public static class DrawListPixels
{
    /// <summary>Blends the list over a picture of its size.</summary>
    /// <param name="list">The frame.</param>
    /// <param name="pixels">Premultiplied, with red in the lowest byte, in rows from the top with no padding.</param>
    /// <exception cref="ArgumentException">The picture is smaller than the list.</exception>
    public static void DrawOver(this DrawList list, Span<uint> pixels)
    {
        ArgumentNullException.ThrowIfNull(list);
        if (pixels.Length < (long)list.Width * list.Height)
        {
            throw new ArgumentException(
                $"The list is {list.Width}x{list.Height}, and there are {pixels.Length} pixels.", nameof(pixels));
        }

        CpuRasterizer.Draw(list, pixels);
    }
}
