using Embers.Text;

namespace Embers.Render.Tests;

/// <summary>Short ways to lay out and draw markup.</summary>
internal static class Draw
{
    public const int Width = 640;
    public const int Height = 480;

    public static readonly DateTimeOffset Start = new(2026, 3, 1, 0, 0, 0, TimeSpan.Zero);

    public static DateTimeOffset At(double seconds) => Start.AddTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond));

    public static Screen Screen(string markup, int? ticks = null) => Screen(Message.FromMarkup(markup), ticks);

    public static Screen Screen(Message message, int? ticks = null) =>
        new("p", Start, [new("m", message, Start, ticks is null ? null : At(ticks.Value / 20.0))]);

    public static MessageLayout Layout(string markup, RenderOptions options = null) => MessageLayout.Create(
        Message.FromMarkup(markup),
        new(Width, Height) { Language = options?.Viewer.Language ?? "en_us" },
        new AssetLibrary(options?.Assets, null, options?.OnWarning ?? (_ => { })));

    public static string[] Lines(this MessageLayout layout)
    {
        int Start(int cluster) => cluster < layout.Clusters.Length ? layout.Clusters[cluster].TextStart : layout.Text.Length;
        return
        [
            .. layout.Lines.Select(line => layout.Text[Start(line.FirstCluster)..Start(line.FirstCluster + line.ClusterCount)]),
        ];
    }

    public static Quad[] Quads(string markup, double seconds = 0, int? ticks = null, RenderOptions options = null) =>
        new FrameBuilder(options).Build(Screen(markup, ticks), At(seconds), Width, Height).Quads.ToArray();

    /// <summary>Premultiplied pixels on a transparent target, with red in the lowest byte.</summary>
    public static uint[] Pixels(string markup, double seconds = 0, RenderOptions options = null, Backend backend = Backend.Cpu)
    {
        var pixels = new uint[Width * Height];
        using var renderer = new PictureRenderer(options, backend);
        renderer.Draw(
            Screen(markup),
            At(seconds),
            new()
            {
                Width = Width,
                Height = Height,
                Backdrop = Backdrop.Transparent,
            },
            0,
            pixels);
        return pixels;
    }

    public static (int Left, int Top, int Right, int Bottom) Ink(uint[] pixels)
    {
        var inked = Enumerable.Range(0, pixels.Length).Where(i => pixels[i] != 0).ToArray();
        return (inked.Min(i => i % Width), inked[0] / Width, inked.Max(i => i % Width) + 1, (inked[^1] / Width) + 1);
    }
}
