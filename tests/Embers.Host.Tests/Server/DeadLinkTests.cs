using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

public sealed class DeadLinkTests
{
    [Fact]
    public async Task A_watched_question_does_not_run_out_on_a_socket_that_has_gone_silent_and_ends_once()
    {
        await using var server = await TestServer.StartAsync();
        var alice = server.Embers.Player("alice");
        var question = Message.FromMarkup("Go? <choice id=yes>Yes</choice><choice id=no default>No</choice>", 40);

        // A socket that is not read answers no ping, as if its link were dead.
        using var silent = await RawViewer.ConnectAsync(server, await server.TokenAsync("alice"));
        await silent.SeesAsync("");
        var asking = alice.Channel("c").AskAsync(question, "q", options: new() { WhileWatched = true });
        await Wait.Until(async () => (await server.AskAsync("GET v1/players/alice/events")).Text.Contains("StepResumed"));

        Assert.False(asking.IsCompleted);
        silent.Dispose();
        await Wait.Until(async () => (await alice.GetOutcomeAsync("q")).State == MessageState.Paused);
        await using var back = new ScreenWatch(server.Embers, "alice");
        var outcome = await asking.WaitAsync(Wait.Limit);
        Assert.Equal((Ending.Expired, "no", true), (outcome.Ending, outcome.Choice, outcome.Watched));
        Assert.Contains(back.All, screen => screen.Messages is [{ Id: "q" }]);
        var heard = await server.Embers.ReadFeedAsync(new() { Types = [FeedEventType.Expired] });
        Assert.Equal(outcome.At, Assert.Single(heard.Events).At);
    }
}
