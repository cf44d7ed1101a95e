using System.Runtime.InteropServices;
using Embers.Text;
using SkiaSharp;

namespace Embers.Render;

/// <summary>
/// Draws screens as PNG and GIF, with no window. Keep one: it caches layouts and glyphs. Threads take turns at it.
/// </summary>
public sealed class PictureRenderer : IDisposable
{
    private readonly Lock _gate = new();
    private readonly FrameBuilder _frames;
    private readonly ICanvas? _canvas;
    private bool _isDisposed;

    /// <summary>Loads the default font and starts the back end. Pictures raise no event, sound or text callbacks.</summary>
    /// <exception cref="EmbersException">There is no font or native library, or OpenGL was asked for and is missing.</exception>
    public PictureRenderer(RenderOptions? options = null, Backend backend = Backend.Auto)
    {
        _frames = new FrameBuilder(
            (options ?? new()) with
            {
                EntityDrawer = null,
                OnEvent = null,
                OnSound = null,
                OnText = null,
            });
        try
        {
            _canvas = backend == Backend.Cpu ? null : ICanvas.OpenGl();
        }
        catch (EmbersException) when (backend == Backend.Auto)
        {
            _canvas = null;
        }
    }

    /// <summary>The back end in use, which is never <see cref="Backend.Auto"/>.</summary>
    public Backend Backend => _canvas is null ? Backend.Cpu : Backend.OpenGl;

    /// <summary>The settings that the next picture is drawn with. Set them only while no picture is being drawn.</summary>
    public ViewerSettings Viewer { get => _frames.Viewer; set => _frames.Viewer = value; }

    /// <summary>A screen at one instant, as the bytes of a PNG file.</summary>
    public byte[] Png(Screen screen, DateTimeOffset at, PictureOptions? options = null)
    {
        options ??= new();
        PictureOptions.CheckSize(options.Width, options.Height);
        var alpha = options.Backdrop.Color >> 24 == 255 ? SKAlphaType.Opaque : SKAlphaType.Premul;
        using var bitmap = new SKBitmap(options.Width, options.Height, SKColorType.Rgba8888, alpha);
        Draw(screen, at, options, options.Backdrop.Color, MemoryMarshal.Cast<byte, uint>(bitmap.GetPixelSpan()));

        // Trying every filter on every row takes several times as long as drawing the frame, for a file a little smaller.
        using var pixmap = bitmap.PeekPixels();
        using var png = pixmap.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 3))!;
        return png.ToArray();
    }

    /// <summary>Writes a stretch of time as a looping GIF, frame by frame, so that its length costs no memory.</summary>
    /// <param name="output">Where the file goes. It is left open.</param>
    /// <param name="screenAt">The screen at an instant. It is asked once for each frame, in order.</param>
    /// <param name="from">The instant of the first frame.</param>
    /// <param name="to">The end, which is not itself drawn. There is always one frame.</param>
    /// <param name="options">The size, backdrop and frame rate.</param>
    /// <param name="progress">Told after each frame how much is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops between frames.</param>
    public void WriteGif(
        Stream output, Func<DateTimeOffset, Screen> screenAt, DateTimeOffset from, DateTimeOffset to,
        PictureOptions? options = null, Action<double>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        PictureOptions.CheckSize(options.Width, options.Height);
        if (options.FramesPerSecond is < 1 or > PictureOptions.MaxFramesPerSecond)
        {
            throw new EmbersException(
                $"A GIF has from 1 to {PictureOptions.MaxFramesPerSecond} frames a second, not {options.FramesPerSecond}.");
        }

        var pixels = new uint[options.Width * options.Height];
        using var gif = new GifWriter(
            output, options.Width, options.Height, options.Backdrop.OpaqueColors(options.Width, options.Height));

        // A GIF counts in hundredths of a second. Each frame is drawn for the very instant at which it will show.
        var length = Math.Max(1, (long)Math.Ceiling((to - from).TotalMilliseconds / 10));
        for (long frame = 1, start = 0; start < length; frame++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var at = from.AddMilliseconds(start * 10);
            var end = Math.Min(length, frame * 100 / options.FramesPerSecond);
            Draw(screenAt(at), at, options, options.Backdrop.Color | 0xFF000000, pixels);
            gif.Add(pixels, (int)Math.Max(2, end - start));
            start = end;
            progress?.Invoke((double)end / length);
        }

        gif.Finish();
    }

    /// <summary>Frees the OpenGL context, if there is one.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            if (!_isDisposed)
            {
                _isDisposed = true;
                _canvas?.Dispose();
            }
        }
    }

    internal void Draw(Screen screen, DateTimeOffset at, PictureOptions options, uint background, Span<uint> pixels)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            var list = _frames.Build(screen, at, options.Width, options.Height, options.Backdrop);
            if (_canvas is not null)
            {
                _canvas.Draw(list, background, pixels);
            }
            else
            {
                CpuRasterizer.Draw(list, pixels, background);
            }
        }
    }
}
