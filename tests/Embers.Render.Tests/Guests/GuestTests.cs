using System.Diagnostics;
using System.Runtime.InteropServices;
using Embers.Testing;

namespace Embers.Render.Tests;

public class GuestTests(Xvfb display) : IClassFixture<Xvfb>
{
    [Theory]
    [InlineData(nameof(GuestCases.NoLoader))]
    [InlineData(nameof(GuestCases.LoaderLikeWindows))]
    [InlineData(nameof(GuestCases.LoaderThatFailsWithOddValues))]
    [InlineData(nameof(GuestCases.OnceBeforeThereIsAContext))]
    public Task The_overlay_finds_OpenGLs_functions(string name) => SurvivesAsync(name);

    [Fact]
    public Task A_picture_can_be_drawn_on_a_thread_with_a_GLX_context() =>
        SurvivesAsync(nameof(GuestCases.PictureBesideAGlxContext));

    [Fact]
    public Task A_window_on_an_old_driver_is_refused_with_an_exception() =>
        SurvivesAsync(nameof(GuestCases.WindowOnAnOldDriver), openGlVersion: "3.1");

    [Fact]
    public Task The_render_actor_draws_the_newest_screen_and_keeps_no_other() =>
        SurvivesAsync(nameof(GuestCases.NewestScreenWins));

    [Fact]
    public Task Thai_wraps_in_a_program_with_no_culture_data() =>
        SurvivesAsync(nameof(GuestCases.ThaiWithNoCultures), hasCultures: false);

    [Fact]
    public void A_window_is_never_tried_on_macOS()
    {
        Assert.Contains("macOS", WindowSupport.ObstacleOn(OSPlatform.OSX, display: "/tmp/xquartz:0"));
        Assert.Contains("DISPLAY", WindowSupport.ObstacleOn(OSPlatform.Linux, display: ""));
        Assert.Null(WindowSupport.ObstacleOn(OSPlatform.Linux, display: ":0"));
        Assert.Null(WindowSupport.ObstacleOn(OSPlatform.Windows, display: null));
    }

    private async Task SurvivesAsync(string name, string openGlVersion = null, bool hasCultures = true)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Program).Assembly.Location, name])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DISPLAY"] = display.Display, ["MESA_GL_VERSION_OVERRIDE"] = openGlVersion },
        };
        start.Environment["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = hasCultures ? "0" : "1";
        using var guest = Process.Start(start);
        try
        {
            var errors = guest.StandardError.ReadToEndAsync();
            var output = await guest.StandardOutput.ReadToEndAsync().WaitAsync(Wait.Limit);
            await guest.WaitForExitAsync();
            Assert.True(guest.ExitCode == 0 && output.Contains("Survived."), $"Exit code {guest.ExitCode}: {await errors}");
        }
        finally
        {
            guest.Kill();
        }
    }
}
