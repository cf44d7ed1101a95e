using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Embers.Testing;

/// <summary>An X server of a test's own, 1280×720, with no window manager. It serves as a class fixture.</summary>
public sealed class Xvfb : IDisposable
{
    public const int Width = 1280;
    public const int Height = 720;

    // In seconds. A game that looks at its devices once a frame would miss a press that takes no time.
    private const string Held = "0.06";

    private readonly Scratch _folder = new();
    private readonly Process _server;

    public Xvfb()
    {
        // The server picks a free display itself, and prints its number once it takes connections.
        string[] arguments =
        [
            "-displayfd", "1", "-screen", "0", $"{Width}x{Height}x24", "-nolisten", "tcp", "-noreset", "-br", "-fbdir",
            _folder.Path,
        ];
        _server = Process.Start(new ProcessStartInfo("Xvfb", arguments) { RedirectStandardOutput = true });
        Display = ":" + (_server.StandardOutput.ReadLine() ?? throw new InvalidOperationException("Xvfb did not start."));
    }

    /// <summary>The value for <c>DISPLAY</c>.</summary>
    public string Display { get; }

    /// <summary>The variables that put a child process on this display.</summary>
    public Dictionary<string, string> Environment => new() { ["DISPLAY"] = Display };

    /// <summary>The titles of the windows that are showing.</summary>
    public string[] Titles => [.. Windows().Select(window => Text("xdotool", "getwindowname", window).TrimEnd('\n'))];

    /// <summary>The screen's pixels as 0xRRGGBB, row by row from the top.</summary>
    public int[] Screenshot()
    {
        var dump = File.ReadAllBytes(_folder["Xvfb_screen0"]);
        var pixels = MemoryMarshal.Cast<byte, int>(dump.AsSpan(dump.Length - (Width * Height * 4))).ToArray();
        return Array.ConvertAll(pixels, pixel => pixel & 0xFFFFFF);
    }

    /// <summary>How many pixels of the screen have exactly this 0xRRGGBB colour.</summary>
    public int Count(int color) => Screenshot().AsSpan().Count(color);

    /// <summary>Presses a key, by its X name (<c>space</c>, <c>Right</c>, <c>Escape</c>), in the one window that shows.</summary>
    public void Press(string key) =>
        Run("xdotool", "windowfocus", "--sync", Windows().Single(), "keydown", key, "sleep", Held, "keyup", key);

    /// <summary>Moves the pointer to a place on the screen.</summary>
    public void Point(int x, int y) => Run("xdotool", "mousemove", $"{x}", $"{y}");

    /// <summary>Clicks the main button at a place on the screen.</summary>
    public void Click(int x, int y) =>
        Run("xdotool", "mousemove", $"{x}", $"{y}", "mousedown", "1", "sleep", Held, "mouseup", "1");

    public void Dispose()
    {
        // Asked politely, the server removes its socket and lock file.
        Run("sh", "-c", $"kill {_server.Id}");
        _server.WaitForExit();
        _folder.Dispose();
        _server.Dispose();
    }

    private string[] Windows() =>
        Text("xdotool", "search", "--onlyvisible", "--name", ".").Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private string Text(string program, params string[] arguments) =>
        System.Text.Encoding.UTF8.GetString(Run(program, arguments));

    private byte[] Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            Environment = { ["DISPLAY"] = Display },
        };
        using var process = Process.Start(start);
        using var output = new MemoryStream();
        process.StandardOutput.BaseStream.CopyTo(output);
        process.WaitForExit();
        return output.ToArray();
    }
}
