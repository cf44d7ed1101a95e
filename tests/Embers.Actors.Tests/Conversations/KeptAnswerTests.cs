using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

/// <summary>What a game has been told stays true through prunes, erases and lost replies.</summary>
[Collection(SharedPostgres.Name)]
public sealed class KeptAnswerTests(PostgresServer postgres)
{
    private const int Hour = 72_000;

    private static readonly Message Question = Say("Well? <choice id=yes>Yes</choice><choice id=no>No</choice>");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_talk_that_is_run_from_the_top_after_a_prune_and_a_backup_asks_nothing_twice(bool onPostgres)
    {
        await using var rig = new Rig(postgres: onPostgres ? postgres.NewDatabase() : null);
        var first = await AnsweredAsync(rig, rig.Alice.Channel("smith").AskOnceAsync("t:0", Question), "yes");
        var second = await AnsweredAsync(rig, rig.Alice.Channel("smith").AskOnceAsync("t:1", Question), "no");
        using var crash = new CancellationTokenSource();
        _ = rig.Alice.Channel("smith").AskOnceAsync("t:2", Question, cancellationToken: crash.Token);
        await Wait.Until(async () => await rig.ShownAsync() != "");
        await crash.CancelAsync();

        await PruneAllAsync(rig);
        using var copy = new Scratch();
        await Backup.WriteAsync(rig.Engine.Log.Database, copy["embers.db"], null, default);
        await rig.RestartAsync();

        var smith = rig.Alice.Channel("smith");
        Assert.Equal((first, second), (await smith.AskOnceAsync("t:0", Question), await smith.AskOnceAsync("t:1", Question)));
        Assert.Equal("yes", (await AnsweredAsync(rig, smith.AskOnceAsync("t:2", Question), "yes")).Choice);
        Assert.Equal("", await rig.ShownAsync());
        await using var restored = EmbersEngine.Start(new() { DataDirectory = copy.Path, TimeProvider = rig.Clock });
        Assert.Equal(second, await restored.Player("alice").AskOnceAsync("t:1", Question));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_checkpoint_and_its_answer_outlive_a_prune_and_not_an_erase(bool onPostgres)
    {
        await using var rig = new Rig(postgres: onPostgres ? postgres.NewDatabase() : null);
        foreach (var line in new[] { "one", "two" })
        {
            await AnsweredAsync(rig, rig.Alice.Channel("c").AskAsync(Question, options: new() { Checkpoint = line }), "yes");
        }

        await PruneAllAsync(rig);
        await rig.RestartAsync();

        var saved = await rig.Alice.Channel("c").GetCheckpointAsync();
        Assert.Equal(("two", "yes", 1), (saved.Text, saved.Outcome.Choice, await rig.CountAsync("embers_kept")));
        Assert.Empty(await rig.VerifyAsync());
        await Done(rig.Alice.EraseAsync());
        Assert.Equal((null, 0), (await rig.Alice.Channel("c").GetCheckpointAsync(), await rig.CountAsync("embers_kept")));
    }

    [Fact]
    public async Task Endings_that_fell_due_while_no_engine_ran_reach_the_feed_after_a_prune()
    {
        await using var rig = new Rig();
        await Done(rig.Alice.SendAsync("a", Say("timed", 100)));
        await Done(rig.Alice.Channel("c").EnqueueAsync([[new(Say("one", 100), "b")], [new(Say("two", 100), "c")]]));
        var cursor = (await rig.Engine.ReadFeedAsync(new())).Next;
        await rig.Engine.DisposeAsync();
        using (var log = new EventLog(Database.OpenForUpkeep(rig.Data)))
        {
            Assert.True(await new Pruner(log, Tick(2 * Hour), Tick(2 * Hour)).RunAsync(default) > 0);
        }

        await rig.RestartAsync(2 * Hour);

        var query = new FeedQuery { After = cursor, Types = [FeedEventType.Expired] };
        var heard = await rig.Engine.SubscribeAsync(query).Take(3).ToListAsync().AsTask().WaitAsync(Wait.Limit);
        Assert.Equal([("a", Tick(100)), ("b", Tick(100)), ("c", Tick(200))], heard.Select(each => (each.Id, each.At)).Order());
    }

    [Theory]
    [InlineData(null)]
    [InlineData("q")]
    public async Task An_asking_that_is_sent_again_after_the_key_window_asks_once(string? id)
    {
        await using var rig = new Rig();
        var asking = new EnqueueSteps(Given.Alice, "c", [[new(Question, id) { Ask = Waiting.Plain() }]]) { Key = "k" };
        var first = await Done(rig.Engine.ExecuteAsync(asking));

        await rig.RestartAsync(Hour);
        Assert.Equivalent(first, await Done(rig.Engine.ExecuteAsync(asking)), strict: true);
        await Done(rig.Alice.AnswerAsync(first.Ids[0][0], "yes"));
        Assert.Equivalent(first, await Done(rig.Engine.ExecuteAsync(asking)), strict: true);

        Assert.Equal("", await rig.ShownAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_erase_takes_a_players_name_and_words_from_their_answers_to_a_group(bool onPostgres)
    {
        await using var rig = new Rig(postgres: onPostgres ? postgres.NewDatabase() : null);
        var player = rig.Engine.Player("zebedee");
        var asking = rig.Engine.Everyone.AskOnceAsync("motto", Say("Motto? <input max=30/>"));
        await Wait.Until(async () => await rig.ShownAsync() != "");
        await Done(rig.Engine.ExecuteAsync(new AnswerMessage("zebedee", "motto") { Text = "quixotic", Source = "phone-of-z" }));
        await Done(rig.Engine.Everyone.SendAsync("poll", Say("[vote]<choice id=yes>Yes</choice>", 100)));
        await Done(player.AnswerAsync("poll", "yes"));
        Assert.Equal("quixotic", (await asking.WaitAsync(Wait.Limit)).Text);

        await Done(player.EraseAsync());

        var stored = await rig.EventsAsync("group/all");
        var bytes = System.Text.Encoding.UTF8.GetString([.. stored.SelectMany(EventFormat.Encode)]);
        Assert.DoesNotMatch("zebedee|quixotic|phone-of-z", bytes);
        await PruneAllAsync(rig);
        var kept = await rig.Engine.Everyone.GetOutcomeAsync("motto");
        Assert.Equal((Ending.Answered, null, null), (kept.Ending, kept.By, kept.Text));
        Assert.Equal(1, stored.OfType<VoteCast>().Count(vote => vote.Choice == "yes"));
    }

    [Theory]
    [InlineData("a:b", "", "a")]
    [InlineData("a:b", "default", "b")]
    [InlineData("a:a:b", "default", "a")]
    [InlineData("", "default", "b")]
    [InlineData("", "", null)]
    public async Task A_vote_that_times_out_goes_to_the_most_then_the_default_then_the_first(string votes, string flag, string? winner)
    {
        await using var rig = new Rig();
        await Done(rig.Engine.Everyone.SendAsync("v", Say($"[vote]<choice id=a>A</choice><choice id=b {flag}>B</choice>", 100)));
        foreach (var (index, choice) in votes.Split(':', StringSplitOptions.RemoveEmptyEntries).Index())
        {
            await Done(rig.Engine.Player($"p{index}").AnswerAsync("v", choice));
        }

        await rig.RestartAsync(100);

        var outcome = await rig.Engine.Everyone.GetOutcomeAsync("v");
        Assert.Equal((Ending.Expired, winner, votes.Count(char.IsLetter)), (outcome.Ending, outcome.Choice, outcome.Votes.Values.Sum()));
    }

    [Fact]
    public async Task A_vote_ends_at_the_limit_on_voters_and_knows_members_who_joined_before_a_prune()
    {
        await using var rig = new Rig("embers.limits.voters = 3");
        var poll = Say("[vote]<choice id=a>A</choice>");
        await Task.WhenAll(Done(rig.Alice.JoinAsync("pair")), Done(rig.Engine.Player("bob").JoinAsync("pair")));
        await PruneAllAsync(rig);
        await rig.SqlAsync("DELETE FROM embers_group_members; DELETE FROM embers_followers");
        await Task.WhenAll(Done(rig.Engine.Everyone.SendAsync("many", poll)), Done(rig.Engine.Group("pair").SendAsync("two", poll)));

        var replies = await Task.WhenAll(Enumerable.Range(0, 5).Select(i => rig.Engine.Player($"p{i}").AnswerAsync("many", "a")));
        await Done(rig.Alice.AnswerAsync("two", "a"));

        Assert.Equal((3, 3), (replies.Count(reply => reply is Accepted), (await rig.Engine.Everyone.GetOutcomeAsync("many")).Votes["a"]));
        Assert.Equal(MessageState.Showing, (await rig.Engine.Group("pair").GetOutcomeAsync("two")).State);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_label_that_was_being_taken_back_at_a_crash_is_taken_back_after_it(bool onPostgres)
    {
        await using var rig = new Rig(postgres: onPostgres ? postgres.NewDatabase() : null);
        await Task.WhenAll(Enumerable.Range(0, 20).Select(i => Done(rig.Engine.Player($"p{i}").WithLabel("oops").SendAsync(Say("x")))));
        await Ledger.CatchUpAsync(rig.Engine.Log.Database, default);
        await LabelledMessages.MarkAsync(rig.Engine.Log.Database, "oops");

        await rig.RestartAsync();
        await Done(rig.Alice.WithLabel("oops").SendAsync(Say("mended")));

        await Wait.Until(async () => (await rig.Engine.CountLabelAsync("oops")).States == new StateCounts(0, 1, 0, 20));
        Assert.Equal("mended", await rig.ShownAsync());
    }

    private static async Task<Outcome> AnsweredAsync(Rig rig, Task<Outcome> asking, string choice)
    {
        await Wait.Until(async () => await rig.ShownAsync() != "");
        var shown = (await rig.Alice.GetScreenAsync()).Messages.Single();
        await rig.SettleAsync("alice");
        await Done(rig.Alice.AnswerAsync(shown.Id, choice, shown.Opening));
        return await asking.WaitAsync(Wait.Limit);
    }

    private static async Task PruneAllAsync(Rig rig)
    {
        rig.Advance(Hour);
        await new Pruner(rig.Engine.Log, rig.Clock.GetUtcNow(), rig.Clock.GetUtcNow()).RunAsync(default);
        Assert.Equal(0, await rig.CountAsync("embers_journal WHERE manifest = 'answered'"));
    }
}
