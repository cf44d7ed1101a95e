using System.Text.RegularExpressions;
using Embers.Actors;
using Embers.Testing;

namespace Embers.Host.Tests;

/// <summary>The tutorial's code is that of examples/Tutorial, and it does what the page says.</summary>
public sealed class TutorialTests
{
    private static readonly string Page = File.ReadAllText(Repo.File("docs/tutorial.md"));

    [Fact]
    public void Its_pieces_of_code_make_up_the_example()
    {
        var program = File.ReadAllText(Repo.File("examples/Tutorial/Program.cs"));

        Assert.Equal(program.Split('\n', 2)[1], string.Join("\n\n", Blocks("csharp")) + "\n");
    }

    [Fact]
    public async Task The_quest_outlives_a_killed_server_and_the_replay_names_its_bug()
    {
        await using var server = new ServerProcess();
        await server.InitializeAsync();
        var alice = server.Embers.Player("alice");
        using var quest = EmbersProcess.StartDotnet(server.Folder.Path, [Repo.Example("Tutorial"), $"{server.Url}"]);

        await using (new ScreenWatch(server.Embers, "alice"))
        {
            await server.ShowingAsync("alice", "Will you fetch");
        }

        await server.Process.KillAsync();
        await server.RestartAsync();
        (await alice.AnswerAsync("ember", "yes")).EnsureAccepted();

        Assert.Equal("Alice said yes.\n", (await quest.WaitForExitAsync()).Succeeded().Out);
        Assert.Equal(Ending.Closed, (await alice.GetOutcomeAsync("clue")).Ending);
        using var cli = new InProcess();
        var lookingBack = Blocks("sh").Single(block => block.Contains("embers why")).Split('\n');
        foreach (var line in lookingBack)
        {
            var result = await cli.RunAsync([.. line.Split(' ')[1..], "--data", server.Data]);
            Assert.Contains(line.Contains("outcome") ? "closed" : "tidy-up", result.Succeeded().Out);
        }
    }

    private static IEnumerable<string> Blocks(string language) =>
        Regex.Matches(Page, $"```{language}\n(.*?)\n```", RegexOptions.Singleline).Select(block => block.Groups[1].Value);
}
