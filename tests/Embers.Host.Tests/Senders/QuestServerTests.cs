using System.Text.Json.Nodes;
using Embers.Actors;
using Embers.Testing;

namespace Embers.Host.Tests;

public sealed class QuestServerTests
{
    [Fact]
    public async Task With_both_servers_killed_in_mid_talk_the_player_answers_once_and_the_game_pays_once()
    {
        await using var server = new ServerProcess();
        await server.InitializeAsync();
        var alice = server.Embers.Player("alice");
        EmbersProcess StartGame() =>
            EmbersProcess.StartDotnet(server.Folder.Path, [Repo.Example("QuestServer"), $"{server.Url}"]);
        using var game = StartGame();
        await game.Input.WriteLineAsync("smith alice");
        (await alice.AnswerAsync((await server.ShowingAsync("alice", "gone cold")).Id)).EnsureAccepted();
        var question = await server.ShowingAsync("alice", "Will you");

        await game.KillAsync();
        await server.Process.KillAsync();
        using var restarted = StartGame();
        await server.RestartAsync();

        Assert.Equal(question, (await alice.GetScreenAsync()).Messages.Single());
        (await alice.AnswerAsync(question.Id, "yes")).EnsureAccepted();
        Assert.IsType<Refused>(await alice.AnswerAsync(question.Id, "no"));
        (await alice.AnswerAsync((await server.ShowingAsync("alice", "purse")).Id)).EnsureAccepted();
        Assert.Equal("alice has 50 gold.", await restarted.WaitForLineAsync("gold"));
        var saved = JsonNode.Parse(File.ReadAllText(server.Folder["quests.json"]));
        Assert.Equal("""{"Talks":{},"Gold":{"alice":50}}""", saved.ToJsonString());
        var feed = await server.Embers.ReadFeedAsync(new FeedQuery { Types = [FeedEventType.Shown, FeedEventType.Answered] });
        Assert.Equal(
            "Shown Answered Shown Answered:yes Shown Answered",
            string.Join(' ', feed.Events.Select(each => $"{each.Type}:{each.Choice}".TrimEnd(':'))));
    }
}
