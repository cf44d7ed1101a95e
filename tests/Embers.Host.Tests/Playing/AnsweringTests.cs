using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

public class AnsweringTests
{
    // Of three rows in the middle of the window, the second is under the middle of the display.
    private static readonly Message Question = Message.FromMarkup(
        "[anchor MIDDLE][scale 3]<c 00FF00>"
        + "<choice id=a>First</choice><br><choice id=b>Second</choice><br><choice id=c>Third</choice>");

    [Fact]
    public async Task The_window_of_view_answers_by_keyboard_and_by_mouse()
    {
        await using var server = await TestServer.StartAsync();
        using var display = new Xvfb();
        string[] view = ["view", "alice", "--data", server.Data, "--plain-text", "--size", "640x480"];
        using var window = EmbersProcess.Start(server.Cli.Folder.Path, view, display.Environment);

        await AnswerAsync(server, display, window);
    }

    [Fact]
    public async Task The_MonoGame_example_draws_over_its_scene_and_answers_by_keyboard_and_by_mouse()
    {
        await using var server = await TestServer.StartAsync();
        using var display = new Xvfb();
        string[] example = [Repo.Example("MonoGameOverlay"), server.Url.ToString(), await server.TokenAsync("alice")];
        using var game = EmbersProcess.StartDotnet(server.Cli.Folder.Path, example, display.Environment);

        await AnswerAsync(server, display, game, sceneIsWhole: () => display.Count(0x50A0F0) == 40 * 40);
    }

    private static async Task AnswerAsync(TestServer server, Xvfb display, EmbersProcess program, Func<bool> sceneIsWhole = null)
    {
        var alice = server.Embers.Player("alice");
        display.Point(0, 0);
        var byKeyboard = alice.AskAsync(Question);
        await program.WaitForLineAsync("First (1/3)");
        await Wait.Until(() => display.Count(0x00FF00) > 200 && sceneIsWhole?.Invoke() != false);
        await Hands.RepeatAsync(() => display.Press("Up"), () => program.LastSaid("Third (3/3)"), everySeconds: 1);
        await Hands.RepeatAsync(() => display.Press("Return"), () => byKeyboard.IsCompleted);
        Assert.Equal("c", (await byKeyboard).Choice);

        await Wait.Until(() => display.Count(0x00FF00) == 0);
        var byMouse = alice.AskAsync(Question);
        await Hands.RepeatAsync(() => display.Click(Xvfb.Width / 2, Xvfb.Height / 2), () => byMouse.IsCompleted);
        Assert.Equal(("b", "alice"), ((await byMouse).Choice, (await byMouse).By));
    }
}
