using Embers.Actors;
using Embers.Testing;
using Embers.Text;
using Microsoft.Playwright;

namespace Embers.Benchmarks;

/// <summary>The browser viewer in headless Chromium: its download, its start, and its frames.</summary>
internal sealed class BrowserBenchmark : Benchmark
{
    private const int Glyphs = 500;

    // Resolves in the frame after the one that drew the first message.
    private const string FirstMessage = """
        window.firstMessage = new Promise((resolve, reject) => {
          addEventListener('embers-text', () => requestAnimationFrame(() => resolve(performance.now())));
          for (const type of ['embers-interrupted', 'embers-error']) addEventListener(type, event => reject(event.detail));
        });
        """;

    // The draw calls are left out: here a software rasteriser would run them, on the same cores.
    private const string Frames = """
        async ([token, packets]) => {
          const { openViewer } = await import('./viewer/viewer.js');
          const canvas = Object.assign(document.createElement('canvas'), { width: 1280, height: 720 });
          const viewer = await openViewer({ canvas, getToken: async () => token });
          let corners = 0;
          Object.assign(canvas.getContext('webgl2'), { clear() {}, drawArrays(_mode, _first, count) { corners += count; } });
          viewer.load(Uint8Array.fromBase64(packets));
          let at = 0;
          while (!viewer.drawAt(at)) await new Promise(resolve => setTimeout(resolve, 10));
          window.frame = async count => {
            await new Promise(requestAnimationFrame);
            corners = 0;
            const start = performance.now();
            for (let i = 0; i < count; i++) viewer.drawAt(at += 16);
            return [(performance.now() - start) / count, corners / 6 / count];
          };
        }
        """;

    // The same motion, on a sprite for each glyph of PixiJS's bitmap font. Its draw calls are left out too.
    private const string PixiFrames = """
        async letters => {
          const renderer = await PIXI.autoDetectRenderer({ preference: 'webgl', width: 1280, height: 720 });
          Object.assign(renderer.gl, { clear() {}, drawElements() {}, drawArrays() {} });
          const font = PIXI.BitmapFontManager.getFont(letters, new PIXI.TextStyle({ fontSize: 24, fill: 'white' }));
          const stage = new PIXI.Container();
          const glyphs = [...letters].map(letter => stage.addChild(new PIXI.Sprite(font.chars[letter].texture)));
          const channel = turn => Math.round(255 * Math.min(1, Math.max(0, Math.abs((turn % 1) * 6 - 3) - 1)));
          let seconds = 0;
          const draw = () => {
            seconds += 0.016;
            glyphs.forEach((glyph, i) => {
              const shake = Math.sin(Math.floor(seconds * 30) * 12.9898 + i * 78.233) * 43758.5453;
              const wave = 2 * Math.sin(seconds * 6 + i);
              glyph.position.set((i % 80) * 15 + Math.cos(shake), Math.floor(i / 80) * 30 + wave + Math.sin(shake));
              const hue = seconds / 2 + i / 20;
              glyph.tint = (channel(hue) << 16) | (channel(hue + 2 / 3) << 8) | channel(hue + 1 / 3);
            });
            renderer.render(stage);
          };
          window.frame = async count => {
            await new Promise(requestAnimationFrame);
            const start = performance.now();
            for (let i = 0; i < count; i++) draw();
            return [(performance.now() - start) / count];
          };
        }
        """;

    public override string Name => "browser";

    public override async Task RunAsync(Report report, bool quick)
    {
        await using var server = await LocalServer.StartAsync(inThisProcess: false);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = "/usr/bin/chromium",
            Args = ["--no-proxy-server", "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-compositing"],
        });
        var token = (await server.Embers.CreateViewerTokenAsync("alice")).Token;
        var welcome = Message.FromMarkup("<wave>Welcome back, Alice!");
        (await server.Embers.ExecuteAsync(new OpenMessage(Audience.Player("alice"), welcome))).EnsureAccepted();

        var address = $"{server.Embers.Server}view";
        await MeasureStartAsync(report, browser, $"{address}#token={token}", rounds: quick ? 3 : 7);
        await MeasureFramesAsync(report, browser, address, token, rounds: quick ? 15 : 41);
    }

    private static async Task MeasureStartAsync(Report report, IBrowser browser, string address, int rounds)
    {
        var bytes = 0.0;
        var times = await Report.MediansAsync(rounds, async () =>
        {
            await using var visitor = await browser.NewContextAsync();
            await visitor.AddInitScriptAsync(FirstMessage);
            var page = await visitor.NewPageAsync();
            await page.GotoAsync(address);
            var milliseconds = await page.EvaluateAsync<double>("firstMessage");
            bytes = await page.EvaluateAsync<double>("""
                performance.getEntriesByType('resource').filter(file => !file.name.includes('/v1/assets/'))
                  .reduce((sum, file) => sum + file.encodedBodySize, 0)
                """);
            return milliseconds;
        });
        report.Add("browserDownloadMb", bytes / 1e6, "compressed, fonts aside");
        report.Add("browserFirstMessageMs", times[0], "with an empty cache, from the start of navigation");
    }

    private static async Task MeasureFramesAsync(Report report, IBrowser browser, string address, string token, int rounds)
    {
        var letters = Enumerable.Range(0, Glyphs).Select(i => $"{(char)('a' + (i % 26))}{(i % 10 == 9 ? " " : "")}");
        var message = Message.FromMarkup($"<rainbow><wave><shake>{string.Concat(letters)}");
        var screen = new Screen("alice", DateTimeOffset.UnixEpoch, [new("text", message, DateTimeOffset.UnixEpoch)]);
        var page = await browser.NewPageAsync();
        await page.GotoAsync(address);
        await page.EvaluateAsync(Frames, new[] { token, Convert.ToBase64String(PacketCodec.WriteScreen(screen)) });

        // The runtime compiles what it has interpreted often enough, which takes a few seconds' worth of frames.
        var quads = (await page.EvaluateAsync<double[]>("frame(300)"))[1];
        var pixi = await browser.NewPageAsync();
        await pixi.AddScriptTagAsync(new() { Path = Repo.File("tests/Embers.Benchmarks/node_modules/pixi.js/dist/pixi.min.js") });
        await pixi.EvaluateAsync(PixiFrames, string.Concat(letters).Replace(" ", ""));
        await pixi.EvaluateAsync("frame(300)");

        Func<Task<double>> FrameOf(IPage each) => async () => (await each.EvaluateAsync<double[]>("frame(30)"))[0];
        var times = await Report.MediansAsync(rounds, FrameOf(page), FrameOf(pixi));
        report.Add("browserFrameMs", times[0], $"rainbow, wave and shake; {quads:0} quads built and uploaded");
        report.AddRatio("browserVsPixi", 1000 / times[0], 1000 / times[1], "frames a second");
    }
}
