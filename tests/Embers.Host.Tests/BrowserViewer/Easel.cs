using System.Runtime.InteropServices;
using System.Text.Json;
using Embers.Render;
using Embers.Testing;
using Embers.Text;
using Microsoft.Playwright;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Embers.Host.Tests;

/// <summary>A page that draws screens with a server's viewer, beside the CPU back end with the same pack.</summary>
public sealed class Easel : IAsyncLifetime, IDisposable
{
    public const int Width = 640;
    public const int Height = 480;

    private const string Open = """
        async ([token, width, height]) => {
          const { openViewer } = await import('./viewer/viewer.js');
          const canvas = Object.assign(document.createElement('canvas'), { width, height });
          let onAssets = () => {};
          const getToken = async () => token;
          const viewer = await openViewer({ canvas, getToken, keepsPicture: true, onAssets: () => onAssets() });
          window.draw = async ([packets, at, language]) => {
            const usual = { textScale: 1, guiScale: 0, reducedMotion: false, noFlashing: false, disabledEffects: [] };
            viewer.configure({ ...usual, language });
            viewer.load(Uint8Array.fromBase64(packets));
            while (!viewer.drawAt(at)) await new Promise(resolve => { onAssets = resolve; });
            const gl = canvas.getContext('webgl2');
            const pixels = new Uint8Array(width * height * 4);
            gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
            return pixels.toBase64();
          };
        }
        """;

    private readonly Browser _browser = new();
    private readonly Scratch _pack = new();
    private PictureRenderer _cpu;

    public static DateTimeOffset Start { get; } = new(2026, 3, 1, 0, 0, 0, TimeSpan.Zero);

    public TestServer Server { get; private set; }

    public IPage Page { get; private set; }

    public List<string> Faults { get; } = [];

    public async Task InitializeAsync()
    {
        WritePack();
        _cpu = new PictureRenderer(new RenderOptions { Assets = new AssetPacks([_pack.Path]) }, Backend.Cpu);
        Server = await TestServer.StartAsync(options: ["--pack", _pack.Path]);
        await _browser.InitializeAsync();
        Page = await _browser.OpenAsync($"{Server.Url}view", Faults);
        await Page.EvaluateAsync(Open, new object[] { await Server.NewKeyAsync("easel", "read"), Width, Height });
    }

    public async Task DisposeAsync()
    {
        await _browser.DisposeAsync();
        await Server.DisposeAsync();
    }

    public void Dispose()
    {
        _cpu.Dispose();
        _pack.Dispose();
    }

    /// <summary>Premultiplied pixels from each, row by row from the top, with red in the lowest byte.</summary>
    public async Task<(uint[] Cpu, uint[] Browser)> DrawAsync(Screen screen, DateTimeOffset at, string language)
    {
        var cpu = new uint[Width * Height];
        _cpu.Viewer = new ViewerSettings { Language = language };
        _cpu.Draw(screen, at, new() { Width = Width, Height = Height, Backdrop = Backdrop.Transparent }, 0, cpu);

        var packets = Convert.ToBase64String(PacketCodec.WriteScreen(screen));
        object[] question = [packets, (double)at.ToUnixTimeMilliseconds(), language];
        var bytes = Convert.FromBase64String(await Page.EvaluateAsync<string>("question => draw(question)", question));
        var bottomUp = MemoryMarshal.Cast<byte, uint>(bytes).ToArray();
        return (cpu, [.. bottomUp.Chunk(Width).Reverse().SelectMany(row => row)]);
    }

    private void WritePack()
    {
        using var image = new Image<Rgba32>(16, 16);
        for (var i = 0; i < 256; i++)
        {
            image[i % 16, i / 16] = new Rgba32((byte)i, (byte)(i * 16), 90, (byte)(255 - (i / 2)));
        }

        image.SaveAsPng(_pack.Write("assets/game/textures/item/gem.png", ""));
        image.SaveAsPng(_pack.Write("assets/game/textures/frame.png", ""));
        _pack.Write("assets/game/lang/en_us.json", """{"hello": "Hello, %s"}""");
        _pack.Write("assets/game/lang/de_de.json", """{"hello": "<secret>Grüß</secret> dich, %s"}""");
        _pack.Write("assets/game/lang/zh_cn.json", JsonSerializer.Serialize(new { letter = ServedTextTests.Letter }));
        _pack.Write("assets/game/presets/secret.json", """{"effects": [{"type": "wave"}]}""");
        var font = _pack.Write("assets/game/font/serif.ttf", "");
        File.Copy("/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf", font, overwrite: true);
        File.Copy(Repo.File("tests/Embers.Render.Tests/Assets/bars.ttf"), _pack["assets/game/font/bars.ttf"]);
    }
}
