using System.Text.Json.Nodes;

namespace Embers.Host.Tests;

/// <summary>Sendings, labels, checkpoints, votes and typed answers from the command line, and in a replay.</summary>
public sealed class AnswerTests : IDisposable
{
    private const string Choices = "<choice id=yes>Yes</choice><choice id=no>No</choice>";

    private readonly InProcess _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task A_typed_answer_is_given_with_its_opening_and_read_by_its_sending()
    {
        await RunAsync("queue", "ann", "c", "Name? <input max=12/>", "--last-id", "q", "--once", "--checkpoint", "at the gate");
        var sending = (string)JsonNode.Parse(await RunAsync("outcome", "ann", "q", "--json"))["sending"];
        var opening = JsonNode.Parse(await RunAsync("screen", "ann", "--json"))["messages"][0]["opening"];

        await RunAsync("answer", "ann", "q", "--opening", $"{opening}", "--text", "Sir <b>Ann");
        await RunAsync("queue", "ann", "c", "Name? <input max=12/>", "--last-id", "q", "--once");

        Assert.Equal("answered Sir <b>Ann", await RunAsync("outcome", "ann", "q"));
        await RunAsync("send", "ann", "forever", "Another", "--id", "q");
        Assert.Equal("answered Sir <b>Ann", await RunAsync("outcome", "ann", "q", "--sending", sending));
        Assert.Contains("typing \"Sir <b>Ann\"", await RunAsync("replay", "ann"));
        Assert.Equal("at the gate", await RunAsync("checkpoint", "ann", "c"));
        await RunAsync("checkpoint", "ann", "c", "--delete");
        Assert.Contains("has no checkpoint", (await _cli.RunAsync("checkpoint", "ann", "c")).Error);
    }

    [Fact]
    public async Task A_vote_is_told_in_its_outcome_its_story_and_the_count_of_its_label()
    {
        var script = _cli.Folder.Write("vote.mcfunction", $"""
            join ann raid
            join bob raid
            join eve raid
            send group:raid forever [vote]Go? {Choices} --id v --label poll
            answer ann v no
            answer bob v yes
            answer eve v yes
            """);

        await RunAsync("run", script);

        var outcome = JsonNode.Parse(await RunAsync("outcome", "group:raid", "v", "--json"));
        Assert.Equal(("yes", """{"yes":2,"no":1}"""), ((string)outcome["choice"], outcome["votes"].ToJsonString()));
        var story = await RunAsync("why", "ann", "v");
        Assert.Matches("""(?s)Its label is poll.*ann voted for "No".*The vote ended with "Yes".*2 for "Yes", 1 for "No"\.""", story);
        Assert.Matches(@"chose yes +1", await RunAsync("label", "poll"));
    }

    [Fact]
    public async Task A_waiting_step_is_changed_and_then_taken_back_by_its_label()
    {
        await RunAsync("queue", "ann", "tips", "<dur:2000>Welcome");
        await RunAsync("queue", "ann", "tips", "<dur:100>Find a {what}", "--arg", "what=torch", "--last-id", "later", "--label", "hint");
        await RunAsync("args", "ann", "later", "--arg", "what=lamp");

        var counts = JsonNode.Parse(await RunAsync("label", "hint", "--take-back", "--json"));

        Assert.Equal((1, 1), ((int)counts["total"], (int)counts["outcomes"]["dropped"]));
        Assert.Matches(
            """(?s)updated to "Find a lamp".*dropped before its turn by the taking back of hint""", await RunAsync("why", "ann", "later"));
    }

    [Theory]
    [InlineData("<choice id=a disabled>A</choice>")]
    [InlineData("<choice id=a></choice><choice id=b>B</choice>")]
    [InlineData("<dur:20><typewriter speed=500>Far too slow")]
    public async Task A_send_warns_of_what_check_does(string markup)
    {
        var checkedFirst = await _cli.RunAsync("check", markup);

        var sent = await _cli.RunAsync("queue", "ann", "c", markup);

        var warning = Assert.Single(sent.ErrorLines, line => line.StartsWith("warning: ", StringComparison.Ordinal));
        Assert.Contains(warning["warning: ".Length..], checkedFirst.Out + checkedFirst.Error);
    }

    private async Task<string> RunAsync(params string[] words) => (await _cli.RunAsync(words)).Succeeded().Out.Trim();
}
