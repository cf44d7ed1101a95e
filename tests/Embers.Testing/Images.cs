using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Embers.Testing;

public static class Images
{
    /// <summary>Writes a 16 by 16 PNG of one colour.</summary>
    public static void Write(string path, byte red, byte green, byte blue)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var image = new Image<Rgba32>(16, 16, new Rgba32(red, green, blue));
        image.SaveAsPng(path);
    }

    /// <summary>Writes a PNG from its rows, where r, g, b and w are a pixel of that colour and anything else is clear.</summary>
    public static void Write(string path, params string[] rows)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var image = new Image<Rgba32>(rows[0].Length, rows.Length);
        for (var y = 0; y < image.Height; y++)
        {
            for (var x = 0; x < image.Width; x++)
            {
                image[x, y] = rows[y][x] switch
                {
                    'r' => Color.Red,
                    'g' => Color.Lime,
                    'b' => Color.Blue,
                    'w' => Color.White,
                    _ => Color.Transparent,
                };
            }
        }

        image.SaveAsPng(path);
    }

    /// <summary>The size of a PNG or a GIF, and its frames' pixels as RRGGBB.</summary>
    public static (int Width, int Height, int[][] Frames) Read(byte[] file)
    {
        using var image = Image.Load<Rgba32>(file);
        return (image.Width, image.Height, [.. image.Frames.Cast<ImageFrame<Rgba32>>().Select(frame =>
        {
            var pixels = new Rgba32[image.Width * image.Height];
            frame.CopyPixelDataTo(pixels);
            return Array.ConvertAll(pixels, pixel => (pixel.R << 16) | (pixel.G << 8) | pixel.B);
        })]);
    }

    /// <summary>How many pixels of a PNG file have this colour.</summary>
    public static int Count(string path, int color) => Read(File.ReadAllBytes(path)).Frames[0].AsSpan().Count(color);
}
