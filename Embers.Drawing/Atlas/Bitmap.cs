using System.Drawing;

namespace Embers.Render;

/// <summary>A picture as premultiplied RGBA, row by row from the top, with no padding.</summary>
internal sealed class Bitmap(int width, int height, byte[] pixels)
{
    public Bitmap(Size size)
        : this(size.Width, size.Height, new byte[size.Width * size.Height * 4])
    {
    }

    public int Width => width;

    public int Height => height;

    public byte[] Pixels => pixels;

    public Span<byte> Row(int y) => pixels.AsSpan(y * width * 4, width * 4);

    /// <summary>A part of the picture at another size. Enlarging keeps pixels square, and shrinking averages them.</summary>
    public Bitmap Resize(Rectangle part, Size size) =>
        size.Width < part.Width || size.Height < part.Height ? Average(part, size) : Enlarge(part, size);

    /// <summary>Paints a picture of the same size over this one.</summary>
    public void Cover(Bitmap top)
    {
        for (var i = 0; i < pixels.Length; i++)
        {
            var showing = 255 - top.Pixels[i | 3];
            pixels[i] = (byte)(top.Pixels[i] + (((pixels[i] * showing) + 127) / 255));
        }
    }

    /// <summary>Moves each pixel a share of the way to that of a picture of the same size.</summary>
    public void Blend(Bitmap other, float share)
    {
        for (var i = 0; i < pixels.Length; i++)
        {
            pixels[i] = (byte)(pixels[i] + ((other.Pixels[i] - pixels[i]) * share) + 0.5f);
        }
    }

    private Bitmap Enlarge(Rectangle part, Size size)
    {
        var result = new Bitmap(size);
        for (var y = 0; y < size.Height; y++)
        {
            var from = Row(part.Y + Nearest(y, part.Height, size.Height));
            var to = result.Row(y);
            for (var x = 0; x < size.Width; x++)
            {
                from.Slice((part.X + Nearest(x, part.Width, size.Width)) * 4, 4).CopyTo(to[(x * 4)..]);
            }
        }

        return result;
    }

    // The source pixel under a target pixel's centre. A centre that lies on an edge takes the pixel before the edge.
    private static int Nearest(int target, int sourceLength, int targetLength) =>
        ((((2 * target) + 1) * sourceLength) - 1) / (2 * targetLength);

    private Bitmap Average(Rectangle part, Size size)
    {
        var result = new Bitmap(size);
        var area = (long)part.Width * part.Height;
        Span<long> sums = stackalloc long[4];
        for (var y = 0; y < size.Height; y++)
        {
            for (var x = 0; x < size.Width; x++)
            {
                sums.Clear();
                SumUnder(new Point(x, y), part, size, sums);
                for (var channel = 0; channel < 4; channel++)
                {
                    result.Row(y)[(x * 4) + channel] = (byte)((sums[channel] + (area / 2)) / area);
                }
            }
        }

        return result;
    }

    // Each source pixel counts by how much of it lies under the target pixel.
    private void SumUnder(Point target, Rectangle part, Size size, Span<long> sums)
    {
        for (var y = target.Y * part.Height / size.Height; y * size.Height < (target.Y + 1) * part.Height; y++)
        {
            var row = Row(part.Y + y);
            long rowWeight = Overlap(y, size.Height, target.Y, part.Height);
            for (var x = target.X * part.Width / size.Width; x * size.Width < (target.X + 1) * part.Width; x++)
            {
                var weight = rowWeight * Overlap(x, size.Width, target.X, part.Width);
                for (var channel = 0; channel < 4; channel++)
                {
                    sums[channel] += weight * row[((part.X + x) * 4) + channel];
                }
            }
        }
    }

    private static int Overlap(int first, int firstLength, int second, int secondLength) =>
        Math.Min((first + 1) * firstLength, (second + 1) * secondLength) - Math.Max(first * firstLength, second * secondLength);
}
