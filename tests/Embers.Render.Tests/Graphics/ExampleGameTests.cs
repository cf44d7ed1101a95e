using System.Diagnostics;
using Embers.Testing;

namespace Embers.Render.Tests;

public class ExampleGameTests
{
    [Fact]
    public async Task The_games_scene_is_the_same_outside_the_text()
    {
        var with = await ScreenshotAsync("--freeze");
        var without = await ScreenshotAsync("--freeze --no-overlay");
        var rows = Enumerable
            .Range(0, with.Length)
            .Where(i => with[i] != without[i])
            .Select(i => (i / Xvfb.Width) - 90)
            .Distinct()
            .ToArray();

        // The window is 540 high and centred. The title is in its top 80 rows, and the hint in its last 45.
        Assert.True(without.Distinct().Count() > 50, "The scene did not draw.");
        Assert.Contains(0xFF7A90, with);
        Assert.Contains(rows, row => row > 495);
        Assert.DoesNotContain(rows, row => row is < 0 or (> 80 and < 495) or >= 540);
    }

    private static async Task<int[]> ScreenshotAsync(string options)
    {
        using var display = new Xvfb();
        var program = Repo.Example("OverlayGame");
        var start = new ProcessStartInfo("dotnet", $"\"{program}\" {options}")
        {
            RedirectStandardOutput = true,
            Environment = { ["DISPLAY"] = display.Display },
        };
        using var game = Process.Start(start);
        try
        {
            Assert.Equal("Running.", await game.StandardOutput.ReadLineAsync().WaitAsync(Wait.Limit));
            var last = Array.Empty<int>();
            var shot = display.Screenshot();
            await Wait.Until(() =>
                ((last, shot) = (shot, display.Screenshot())) is var pair && pair.last.AsSpan().SequenceEqual(pair.shot));
            return shot;
        }
        finally
        {
            game.Kill();
        }
    }
}
