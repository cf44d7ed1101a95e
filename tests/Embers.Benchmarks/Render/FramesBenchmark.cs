using System.Numerics;
using Embers.Render;
using Embers.Text;
using SkiaSharp;

namespace Embers.Benchmarks;

/// <summary>Whole frames: effects, quads, drawing, and the wait until the pixels are done.</summary>
internal sealed class FramesBenchmark : Benchmark
{
    private const int Width = 1280;
    private const int Height = 720;

    private static readonly DateTimeOffset Start = DateTimeOffset.UnixEpoch;

    private double _seconds;

    public override string Name => "frames";

    public override async Task RunAsync(Report report, bool quick)
    {
        using var canvas = new GlCanvas();
        var frames = new FrameBuilder();
        var rounds = quick ? 3 : 7;
        Func<Task<double>> Ours(Screen screen) =>
            Report.Rate(
                () => canvas.Draw(frames.Build(screen, Start.AddSeconds(_seconds += 0.016), Width, Height), 0xFF000000, default),
                1);

        var moving = Message.FromMarkup($"[anchor TOP_LEFT][shadow false][scale 0.9]{Testing.ObjectPerGlyph.Tags}{Words(2000)}");
        using var skia = new SkiaFrame(moving);
        if (frames.Build(ScreenOf(moving), Start, Width, Height).Quads.Length != 2000)
        {
            throw new InvalidOperationException("Not every glyph is on the screen, so the two would not do the same work.");
        }

        var rates = await Report.MediansAsync(rounds, Ours(ScreenOf(moving)), Report.Rate(() => skia.Draw(_seconds += 0.016), 1));
        report.AddRatio("frameVsSkia", rates[0], rates[1], "frames a second");

        var effects = new EffectRegistry();
        effects.Register(new("copies", "", [], _ => new TwelveCopies()));
        frames = new(new() { Effects = effects });
        Screen Glowing(string tag) =>
            ScreenOf(
                Message.FromMarkup(
                    $"[anchor MIDDLE][shadow false]<{tag}>{Words(500)}",
                    null,
                    new MarkupOptions { Effects = effects }));
        rates = await Report.MediansAsync(rounds, Ours(Glowing("neon")), Ours(Glowing("copies")));
        report.AddRatio("neonVsCopies", rates[0], rates[1], "frames a second");

        var everything = ScreenOf(
            Message.FromMarkup(
                string.Concat(new EffectRegistry().All.Select(effect => $"<{effect.Name}>{effect.Name}</{effect.Name}> "))));
        await Ours(everything)();
        await Ours(everything)();
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var frame = 0; frame < 200; frame++)
        {
            canvas.Draw(frames.Build(everything, Start.AddSeconds(_seconds += 0.016), Width, Height), 0xFF000000, default);
        }

        report.Add(
            "bytesPerFrame",
            (GC.GetAllocatedBytesForCurrentThread() - before) / 200.0,
            "(every built-in effect, through OpenGL)");
    }

    // Each sentence has fifty glyphs, apart from its spaces.
    private static string Words(int glyphs) =>
        string.Concat(Enumerable.Repeat("Ember light falls over the quiet hills and night draws on us. ", glyphs / 50));

    private static Screen ScreenOf(Message message) => new("p", Start, [new("id", message, Start)]);

    /// <summary>A glow as it is made without distance fields: faint copies in two rings.</summary>
    private sealed class TwelveCopies : IGlyphEffect
    {
        private static readonly Vector2[] Offsets =
        [
            .. Enumerable
                .Range(0, 12)
                .Select(i => new Vector2(MathF.Cos(i * MathF.Tau / 12), MathF.Sin(i * MathF.Tau / 12)) * (1 + (i % 2))),
        ];

        public void Apply(ref Glyph glyph)
        {
            foreach (var offset in Offsets)
            {
                glyph.AddLayer(new(new Vector4(glyph.Color, 0.12f)) { X = offset.X, Y = offset.Y });
            }
        }
    }

    /// <summary>
    /// The same glyphs at the same places and colours, each a text blob that is made once, on Skia's raster canvas.
    /// </summary>
    private sealed class SkiaFrame : IDisposable
    {
        private readonly SKSurface _surface = SKSurface.Create(new SKImageInfo(Width, Height));
        private readonly SKPaint _paint = new() { IsAntialias = true };
        private readonly MessageLayout _layout;
        private readonly EffectChain _chain;
        private readonly SKTextBlob[] _blobs;

        public SkiaFrame(Message message)
        {
            _layout = MessageLayout.Create(message, new(Width, Height), new AssetLibrary(null, null, _ => { }));
            _chain = new(message, "id", GlyphSource.Unshaped(message), new(EffectRegistry.Shared));
            var typeface = ((NativeFontFile)_layout.Clusters[0].Font.Face.File).Typeface;
            using var font = new SKFont(typeface, TextMetrics.Em * _layout.PixelsPerUnit)
            {
                Subpixel = true,
                BaselineSnap = false,
                Hinting = SKFontHinting.None,
            };
            _blobs = Array.ConvertAll(_layout.Clusters, cluster =>
                cluster.IsBlank ? null : SKTextBlob.Create(char.ConvertFromUtf32(cluster.CodePoint), font));
        }

        public void Draw(double seconds)
        {
            _chain.Run(new(seconds, seconds));
            _surface.Canvas.Clear(SKColors.Black);
            var glyphs = _chain.Glyphs;
            for (var i = 0; i < _blobs.Length; i++)
            {
                if (_blobs[i] is { } blob)
                {
                    var cluster = _layout.Clusters[i];
                    var color = glyphs.ColorOf(i) * 255;
                    var place = new Vector2(
                        cluster.X + glyphs[GlyphField.X][i], cluster.Y + TextMetrics.Baseline + glyphs[GlyphField.Y][i]);
                    var at = _layout.Origin + (place * _layout.PixelsPerUnit);
                    _paint.Color = new((byte)color.X, (byte)color.Y, (byte)color.Z);
                    _surface.Canvas.DrawText(blob, at.X, at.Y, _paint);
                }
            }

            _surface.Flush();
        }

        public void Dispose()
        {
            _surface.Dispose();
            _paint.Dispose();
        }
    }
}
