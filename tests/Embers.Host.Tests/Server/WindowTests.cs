using System.Diagnostics;
using Embers.Testing;

namespace Embers.Host.Tests;

public class WindowTests
{
    [Fact]
    public async Task Serve_view_and_one_curl_line_put_a_moving_message_in_each_viewers_language()
    {
        await using var server = await TestServer.StartAsync();
        var folder = server.Cli.Folder;
        folder.Write("pack/assets/a/lang/en_us.json", """{"hi":"Hello"}""");
        folder.Write("pack/assets/a/lang/de_de.json", """{"hi":"Guten Tag"}""");
        using Xvfb display = new(), other = new();
        string[] view = ["view", "alice", "--data", server.Data, "--pack", "pack", "--plain-text", "--size", "640x480"];
        using var english = EmbersProcess.Start(folder.Path, view, display.Environment);
        using var german = EmbersProcess.Start(folder.Path, [.. view, "--language", "de_de"], other.Environment);
        await english.WaitForLineAsync("Watching alice");

        using var curl = Process.Start("curl", [
            "-sSf", "--noproxy", "*", "-o", folder["reply"], "-H", $"Authorization: Bearer {server.Key}",
            "-d", """{"markup":"[scale 3]<c 00FF00><wave a=3><lang:hi>"}""", $"{server.Url}v1/players/alice/messages"]);
        await curl.WaitForExitAsync();

        Assert.Equal(0, curl.ExitCode);
        await Wait.Until(() => display.Count(0x00FF00) > 200);
        var first = display.Screenshot();
        await Wait.Until(() => !display.Screenshot().AsSpan().SequenceEqual(first));
        Assert.Equal(
            ("Hello", "Guten Tag"),
            (await english.WaitForLineAsync("Hello"), await german.WaitForLineAsync("Guten Tag")));
        display.Press("Escape");
        (await english.WaitForExitAsync()).Succeeded();
    }

    [Fact]
    public async Task A_replay_window_pauses_steps_and_changes_speed()
    {
        using var cli = new InProcess();
        using var display = new Xvfb();
        const string Steps = "\"<dur:2>[scale 4]<c 00FF00>One\" | \"<dur:20000>[scale 4]<c FF0000>Two\"";
        (await cli.RunAsync("queue", "alice", "c", Steps)).Succeeded();
        using var replay = EmbersProcess.Start(
            cli.Folder.Path,
            ["replay", "alice", "--window", "--data", cli.Data, "--size", "640x480"],
            display.Environment);
        await Wait.Until(() => display.Count(0xFF0000) > 200);
        async Task PressAsync(string key, string title)
        {
            display.Press(key);
            await Wait.Until(() => display.Titles is [var only] && only.EndsWith(title, StringComparison.Ordinal));
        }

        await PressAsync("Up", "2x");
        await PressAsync("space", "paused");
        await PressAsync("Home", "+0  paused");
        await PressAsync("Right", "+1  paused");
        await Wait.Until(() => display.Count(0x00FF00) > 200);
        await PressAsync("Right", "+2  paused");
        await Wait.Until(() => replay.HasExited || (display.Count(0x00FF00) == 0 && display.Count(0xFF0000) > 200));
        Assert.False(replay.HasExited, string.Join('\n', replay.ErrorLines));
        display.Press("Escape");
        (await replay.WaitForExitAsync()).Succeeded();
    }

    [Fact]
    public async Task A_server_with_no_fonts_and_no_OpenGL_still_draws_pictures()
    {
        await using var server = new ServerProcess
        {
            Variables = { ["EMBERS_FONT_DIRS"] = "/nonexistent", ["__EGL_VENDOR_LIBRARY_FILENAMES"] = "/nonexistent" },
        };
        await server.InitializeAsync();
        await server.SendAsync("alice", "<neon>Hi");

        Assert.Equal("image/png", (await server.AskAsync("GET v1/players/alice/frame.png")).MediaType);
        Assert.Equal("Hi", await server.ShownAsync("alice"));
    }
}
