using Embers.Render;
using Embers.Text;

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
        var frames = new FrameBuilder(new());
        void DrawNext(Screen screen)
        {
            _seconds += 0.016;
            canvas.Draw(frames.Build(screen, Start.AddSeconds(_seconds), Width, Height), 0xFF000000, default);
        }

        Func<Task<double>> Ours(Screen screen) => Report.Rate(() => DrawNext(screen), 1);

        var everything = ScreenOf(
            Message.FromMarkup(
                string.Concat(new EffectRegistry().All.Select(effect => $"<{effect.Name}>{effect.Name}</{effect.Name}> "))));
        await Ours(everything)();
        await Ours(everything)();
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var frame = 0; frame < 200; frame++)
        {
            DrawNext(everything);
        }

        report.Add(
            "bytesPerFrame",
            (GC.GetAllocatedBytesForCurrentThread() - before) / 200.0,
            "(every built-in effect, through OpenGL)");
    }

    // Each sentence has fifty glyphs, apart from its spaces.
    public static string Words(int glyphs) =>
        string.Concat(Enumerable.Repeat("Ember light falls over the quiet hills and night draws on us. ", glyphs / 50));

    private static Screen ScreenOf(Message message) => new("p", Start, [new("id", message, Start)]);
}
