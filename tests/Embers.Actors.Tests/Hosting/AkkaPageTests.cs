using System.Text.RegularExpressions;
using Akka.Actor;
using Akka.Streams;
using Akka.Streams.Dsl;
using Akka.TestKit.Xunit2;
using Embers.Testing;
using Embers.Text;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Actors.Tests;

/// <summary>The code of docs/akka.md.</summary>
public sealed class AkkaPageTests() : TestKit("akka.test.single-expect-default = 60s")
{
    private readonly Scratch _folder = new();

    [Fact]
    public void The_page_shows_the_code_that_runs_here()
    {
        static string Squeezed(string text) => Regex.Replace(text, @"\s+", " ");
        var source = Squeezed(File.ReadAllText(Repo.File("tests/Embers.Actors.Tests/Hosting/AkkaPageTests.cs")));
        var blocks = Regex.Matches(File.ReadAllText(Repo.File("docs/akka.md")), "```csharp\n(.*?)\n```", RegexOptions.Singleline);

        Assert.Equal(4, blocks.Count);
        Assert.All(blocks.Skip(1), block => Assert.Contains(Squeezed(block.Groups[1].Value), source));
    }

    [Fact]
    public async Task A_door_opens_when_its_cutscene_has_played()
    {
        var folder = _folder.Path;
        var clock = new FakeTimeProvider();
        await using var engine = EmbersEngine.StartIn(Sys, new() { DataDirectory = folder, TimeProvider = clock });
        OpenAfterCutscenes(engine.Gateway, TestActor, savedCursor: null, Sys);

        engine.Gateway.Tell(new EnqueueSteps(Audience.Group("raid"), "gate", [[Message.FromMarkup("It creaks.", 100)]]));
        await ExpectMsgAsync<Accepted>();
        clock.Advance(TimeSpan.FromSeconds(5));

        await ExpectMsgAsync<FeedEvent>(ended => ended.Finished == true);
    }

    [Fact]
    public async Task Ask_gives_a_reply_with_its_key_and_a_screen()
    {
        await using var engine = EmbersEngine.StartIn(Sys, new() { DataDirectory = _folder.Path });
        var embers = engine.Gateway;
        var timeout = Wait.Limit;

        var welcome = new OpenMessage(Audience.Player("alice"), Message.FromMarkup("<wave>Welcome!")) { Key = "welcome-1" };
        var reply = await embers.Ask<Reply>(welcome, timeout);
        var screen = await embers.Ask<Screen>(new GetScreen("alice"), timeout);

        Assert.Equal("welcome-1", Assert.IsType<Accepted>(reply).Key);
        Assert.Equal("Welcome!", Assert.Single(screen.Messages).Text);
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        _folder.Dispose();
    }

    private static void OpenAfterCutscenes(IActorRef embers, IActorRef door, string savedCursor, ActorSystem system) =>
        EmbersStreams.Feed(embers, new FeedQuery { After = savedCursor, Types = [FeedEventType.ChannelEnded] })
            .To(Sink.ForEach<FeedEvent>(ended => door.Tell(ended)))
            .Run(system.Materializer());
}
