using System.Runtime.InteropServices;
using Embers.Text;
using SkiaSharp;

namespace Embers.Render;

/// <summary>Draws one message, and cuts away the empty screen around it.</summary>
internal static class MessagePicture
{
    private const int Margin = 8;

    /// <summary>The message as a PNG, some ticks after it opened, with the picture's width in pixels.</summary>
    public static (byte[] Png, int Width) Draw(PictureRenderer renderer, Message message, long tick, int width, int height)
    {
        // A bubble shows only where a game puts it. With no end, the message does not fade out.
        var settings = message.Settings with { AttachedTo = null };
        var start = DateTimeOffset.UnixEpoch;
        var screen = new Screen("", start, [new("picture", new Message(message.Content with { Settings = settings }), start)]);
        var options = new PictureOptions { Width = width, Height = height };
        using var whole = new SKBitmap(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque);
        var pixels = MemoryMarshal.Cast<byte, uint>(whole.GetPixelSpan());
        var at = start.AddMilliseconds(tick * Duration.MillisecondsPerTick);
        renderer.Draw(screen, at, options, options.Backdrop.Color, pixels);

        var ink = SKRectI.Inflate(InkOf(pixels, width, options.Backdrop.Color), Margin, Margin);
        using var pixmap = whole.PeekPixels();
        using var cut = pixmap.ExtractSubset(ink)!;
        using var png = cut.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 3))!;
        return (png.ToArray(), cut.Width);
    }

    private static SKRectI InkOf(ReadOnlySpan<uint> pixels, int width, uint backdrop)
    {
        var ink = SKRectI.Empty;
        for (var y = 0; y < pixels.Length / width; y++)
        {
            var row = pixels.Slice(y * width, width);
            if (row.IndexOfAnyExcept(backdrop) is >= 0 and var left)
            {
                var inRow = new SKRectI(left, y, row.LastIndexOfAnyExcept(backdrop) + 1, y + 1);
                ink = ink.IsEmpty ? inRow : SKRectI.Union(ink, inRow);
            }
        }

        return ink;
    }
}
