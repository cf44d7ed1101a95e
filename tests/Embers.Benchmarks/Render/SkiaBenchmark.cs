using System.Runtime.InteropServices;
using Embers.Render;
using Embers.Text;
using SkiaSharp;

namespace Embers.Benchmarks;

/// <summary>Whole frames of 2,000 moving glyphs on each of our back ends, beside Skia's back end of the same kind.</summary>
internal sealed class SkiaBenchmark : Benchmark
{
    private const int Width = 1280;
    private const int Height = 720;
    private const int Glyphs = 2000;
    private const uint Black = 0xFF000000;
    private const string Unit = "frames a second";

    private static readonly DateTimeOffset Start = DateTimeOffset.UnixEpoch;
    private static readonly SKImageInfo Picture = new(Width, Height, SKColorType.Rgba8888);

    private readonly uint[] _pixels = new uint[Width * Height];
    private double _seconds;

    public override string Name => "skia";

    public override async Task RunAsync(Report report, bool quick)
    {
        await CompareAsync(report, Testing.ObjectPerGlyph.Tags, "", rounds: quick ? 3 : 7);
        await CompareAsync(report, "<rainbow><swing>", "Rotated", rounds: quick ? 3 : 7);
    }

    private static double Brightness(ReadOnlySpan<uint> pixels) =>
        pixels.ToArray().Sum(pixel => (double)(byte)pixel + (byte)(pixel >> 8) + (byte)(pixel >> 16));

    private async Task CompareAsync(Report report, string tags, string suffix, int rounds)
    {
        var message = Message.FromMarkup($"[anchor TOP_LEFT][shadow false][scale 0.9]{tags}{FramesBenchmark.Words(Glyphs)}");
        var screen = new Screen("p", Start, [new("id", message, Start)]);
        var frames = new FrameBuilder();
        DrawList NextList() => frames.Build(screen, Start.AddSeconds(NextInstant()), Width, Height);

        using var skia = new SkiaFrame(message, Width, Height);

        // Skia's quick paths are for its platform's own order of channels. In ours it is several times slower.
        using var raster = SKSurface.Create(new SKImageInfo(Width, Height));
        var rates = await Report.MediansAsync(
            rounds,
            Report.Rate(() => CpuRasterizer.Draw(NextList(), _pixels, Black)),
            Report.Rate(() => CpuRasterizer.Draw(NextList(), _pixels, Black, maxThreads: 1)),
            Report.Rate(() => skia.Draw(raster, NextInstant())));
        RequireTheSameWork(NextList(), raster);
        report.AddRatio($"cpuVsSkiaCpu{suffix}", rates[0], rates[2], Unit);
        report.AddRatio($"oneThreadVsSkiaCpu{suffix}", rates[1], rates[2], Unit);

        using var canvas = new GlCanvas();
        using var gpu = new SkiaOnOpenGl();
        rates = await Report.MediansAsync(
            rounds,
            Report.Rate(() => canvas.Draw(NextList(), Black, default)),
            Report.Rate(() => gpu.Use(surface => skia.Draw(surface, NextInstant()))));
        canvas.Draw(NextList(), Black, _pixels);
        gpu.Use(surface => RequireTheSameWork(NextList(), surface));
        report.AddRatio($"glVsSkiaGl{suffix}", rates[0], rates[1], Unit);
    }

    private double NextInstant()
    {
        _seconds += 0.016;
        return _seconds;
    }

    /// <summary>Checks that our last picture and Skia's have every glyph, and about as much ink.</summary>
    private void RequireTheSameWork(DrawList list, SKSurface skias)
    {
        using var bitmap = new SKBitmap(Picture);
        skias.ReadPixels(Picture, bitmap.GetPixels(), bitmap.RowBytes, 0, 0);
        var ink = Brightness(_pixels) / Brightness(MemoryMarshal.Cast<byte, uint>(bitmap.GetPixelSpan()));
        if (list.Quads.Length != Glyphs || ink is not (> 0.8 and < 1.25))
        {
            throw new InvalidOperationException($"The two do unlike work: {list.Quads.Length} glyphs, {ink} times Skia's ink.");
        }
    }

    /// <summary>Skia's OpenGL surface, in a headless context like our own.</summary>
    private sealed class SkiaOnOpenGl : IDisposable
    {
        private readonly EglContext _context = new();
        private readonly GRContext _gpu;
        private readonly SKSurface _surface;

        public SkiaOnOpenGl()
        {
            using var current = _context.Enter();
            _gpu = GRContext.CreateGl(GRGlInterface.CreateOpenGl(EglContext.GetProcAddress));
            _surface = SKSurface.Create(_gpu, budgeted: true, Picture);
        }

        public void Use(Action<SKSurface> work)
        {
            using var current = _context.Enter();
            work(_surface);
        }

        public void Dispose()
        {
            using (_context.Enter())
            {
                _surface.Dispose();
                _gpu.Dispose();
            }

            _context.Dispose();
        }
    }
}
