namespace Embers.Render;

/// <summary>Some whole rows of a picture, which one thread draws.</summary>
/// <param name="pixels">The first pixel of the whole picture.</param>
/// <param name="width">The picture's width.</param>
/// <param name="top">The band's first row.</param>
/// <param name="bottom">The row after its last.</param>
internal readonly unsafe struct Band(uint* pixels, int width, int top, int bottom)
{
    public int Width => width;

    public int Top => top;

    public int Bottom => bottom;

    public Span<uint> Pixels => new(At(0, top), (bottom - top) * width);

    public uint* At(int x, int y) => pixels + ((long)y * width) + x;
}
