using System.Globalization;
using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

public abstract partial class BehaviourSuite
{
    [Fact]
    public async Task A_repeated_answer_with_no_opening_does_not_answer_the_next_question_with_that_id()
    {
        QueuedMessage question = new(Say(Question), "q");
        var sendings = (await Alice.Channel("c").EnqueueAsync([[question], [question]])).EnsureAccepted().Sendings;
        var first = await ShowingAsync("q");

        await Do(Alice.AnswerAsync("q", "yes"));

        AssertRefused(RefusalReason.Conflict, "opening", await Alice.AnswerAsync("q", "yes"));
        AssertRefused(RefusalReason.NotFound, "'q'", await Alice.AnswerAsync("q", "yes", first.Opening));
        Assert.Equal(MessageState.Showing, (await AliceHerself.GetOutcomeAsync("q", sendings[1][0])).State);
        await Do(Alice.AnswerAsync("q", "no", (await ShowingAsync("q")).Opening));
        Assert.Equal("yes", (await AliceHerself.GetOutcomeAsync("q", sendings[0][0])).Choice);
        Assert.Equal("no", (await AliceHerself.GetOutcomeAsync("q", sendings[1][0])).Choice);
    }

    [Fact]
    public async Task Each_asker_hears_the_end_of_its_own_sending()
    {
        var asking = Alice.AskAsync(Say(Question), "q");
        var opening = (await ShowingAsync("q")).Opening;
        var first = (await AliceHerself.GetOutcomeAsync("q")).Sending;

        var replies = await Task.WhenAll(Alice.AnswerAsync("q", "no", opening), Alice.SendAsync("q", Say(Question)));
        await Do(Alice.AnswerAsync("q", "yes", (await ShowingAsync("q")).Opening));

        var heard = await asking.WaitAsync(Wait.Limit);
        Assert.Equal((first, "no"), (heard.Sending, heard.Choice));
        var newest = await AliceHerself.WhenEndedAsync("q");
        Assert.Equal((replies[1].EnsureAccepted().Sending, "yes"), (newest.Sending, newest.Choice));
        var unknown = await Assert.ThrowsAsync<RefusedException>(() => Alice.GetOutcomeAsync("q", "0123456789abcdef"));
        var malformed = await Assert.ThrowsAsync<RefusedException>(() => Alice.GetOutcomeAsync("q", "the first"));
        Assert.Equal((RefusalReason.NotFound, RefusalReason.Invalid), (unknown.Refusal.Reason, malformed.Refusal.Reason));
    }

    [Fact]
    public async Task A_question_that_is_replaced_ends_as_closed_and_gives_its_asker_no_answer()
    {
        var asking = Alice.AskAsync(Say(Question), "q");
        await ShowingAsync("q");

        await Do(Alice.SendAsync("q", Say($"Else? {Question}")));

        var heard = await asking.WaitAsync(Wait.Limit);
        Assert.Equal((Ending.Closed, null, false), (heard.Ending, heard.Choice, heard.Watched));
    }

    [Fact]
    public async Task A_changed_question_is_refused_with_the_old_outcome_until_it_is_asked_again()
    {
        var smith = Alice.Channel("smith");
        var drink = Say($"A drink? {Question}");
        var sword = Say($"Sell your sword? {Question}");
        var old = await AnsweredAsync(smith.AskOnceAsync("t:0", drink), "t:0", "yes");

        var refused = await Assert.ThrowsAsync<RefusedException>(() => smith.AskOnceAsync("t:0", sword));

        Assert.Equal((RefusalReason.QuestionChanged, old), (refused.Refusal.Reason, refused.Refusal.Outcome));
        Assert.Equal(old, await smith.AskOnceAsync("t:0", drink.WithDuration(Hour)));
        var asked = await AnsweredAsync(smith.AskAgainAsync("t:0", sword), "t:0", "no");
        Assert.Equal(("no", asked, asked), (asked.Choice, await Alice.AskOnceAsync("t:0", sword), await Alice.AskAgainAsync("t:0", sword)));
    }

    [Fact]
    public async Task Asking_again_closes_the_old_question_if_it_is_still_open()
    {
        var old = Alice.Channel("smith").AskOnceAsync("q", Say($"Old? {Question}"));
        await ShowingAsync("q");

        var asking = Alice.Channel("smith").AskAgainAsync("q", Say($"New? {Question}"));

        Assert.Equal(Ending.Closed, (await old.WaitAsync(Wait.Limit)).Ending);
        Assert.StartsWith("New?", await ShownAsync());
        Assert.Equal("yes", (await AnsweredAsync(asking, "q", "yes")).Choice);
    }

    [Fact]
    public async Task A_question_is_asked_again_after_a_close_all_and_after_an_erase()
    {
        var cutOff = Alice.AskOnceAsync("q", Say(Question));
        await ShowingAsync("q");
        await Do(Alice.CloseAllAsync());
        Assert.Equal(Ending.Closed, (await cutOff.WaitAsync(Wait.Limit)).Ending);

        Assert.Equal("yes", (await AnsweredAsync(Alice.AskOnceAsync("q", Say(Question)), "q", "yes")).Choice);
        await Do(Alice.EraseAsync());
        Assert.Equal("no", (await AnsweredAsync(Alice.AskOnceAsync("q", Say(Question)), "q", "no")).Choice);
    }

    [Fact]
    public async Task A_checkpoint_is_stored_with_its_question_and_outlives_the_channel()
    {
        var channel = Alice.Channel("c");
        var text = "\"\0 <b> 🔥".PadRight(Checkpoint.MaxBytes - 2, 'x');
        Assert.Null(await channel.GetCheckpointAsync());
        var options = new StepOptions { Checkpoint = text, AfterCheckpoint = Checkpoint.None };

        var queued = (await channel.EnqueueAsync([[Say("Hm.", 1)], [new(Say(Question), "q")]], options)).EnsureAccepted();
        await Do(Alice.AnswerAsync("q", "yes", (await ShowingAsync("q")).Opening), Alice.CloseAllAsync());

        var saved = await AliceHerself.Channel("c").GetCheckpointAsync();
        Assert.Equal((text, "q", queued.Sendings[1][0], "yes"), (saved.Text, saved.Id, saved.Outcome.Sending, saved.Outcome.Choice));
        AssertRefused(RefusalReason.Conflict, saved.Outcome.Sending, await channel.EnqueueAsync([[Say("Twice")]], options));
        AssertRefused(
            RefusalReason.TooLarge, "65536", await channel.EnqueueAsync([[Say("Big")]], options with { Checkpoint = text + "x" }));
        AssertRefused(RefusalReason.Invalid, "Unicode", await channel.EnqueueAsync([[Say("Cut")]], options with { Checkpoint = "\ud83d" }));
        await Do(channel.DeleteCheckpointAsync(), channel.DeleteCheckpointAsync());
        Assert.Null(await channel.GetCheckpointAsync());
    }

    [Fact]
    public async Task The_ferry_carries_on_from_its_checkpoint_even_if_two_processes_run_it()
    {
        Task<string>[] talks = [QuestServer.Scenes.FerryAsync(Alice), QuestServer.Scenes.FerryAsync(AliceHerself)];
        await Wait.Until(async () => (await ShownAsync()).StartsWith("Crossing?", StringComparison.Ordinal));
        var first = (await ScreenAsync()).Messages.Single();

        await Do(Alice.AnswerAsync(first.Id, "where", first.Opening));

        await Wait.Until(async () => (await ShownAsync()).StartsWith("Where to?", StringComparison.Ordinal));
        Assert.Empty((await Alice.Channel("ferry").GetStatusAsync()).Waiting);
        Assert.Equal("where", (await Alice.Channel("ferry").GetCheckpointAsync()).Text);
        var second = (await ScreenAsync()).Messages.Single();
        await Do(Alice.AnswerAsync(second.Id, "isle", second.Opening));
        await Wait.Until(async () => await ShownAsync() == "Mind the step.");
        await Do(Alice.AnswerAsync((await ScreenAsync()).Messages.Single().Id));
        Assert.Equal(["isle", "isle"], await Task.WhenAll(talks).WaitAsync(Wait.Limit));
    }

    [Fact]
    public async Task A_message_that_still_waits_is_closed_updated_and_given_arguments()
    {
        var channel = Alice.Channel("tips");
        var gold = Message.FromMarkup("{n} gold", Hour, ("n", "1"));
        await Do(channel.EnqueueAsync(
            [[new(Say("now", Hour), "a")], [new(Say("typo", Hour), "b")], [new(gold, "c")], [new(Say("no"), "d")]]));

        await Do(Alice.UpdateAsync("b", Say("mended")), Alice.ChangeArgumentsAsync("c", [("n", "2")]), Alice.CloseAsync("d"));

        var start = (await ScreenAsync()).Messages.Single().OpenedAt;
        Assert.Equal(["mended", "2 gold"], (await channel.GetStatusAsync()).Waiting.Select(step => step.Single().Text));
        Assert.Equal(("mended", "2 gold"), (await ShownAsync(start.AddHours(1.9)), await ShownAsync(start.AddHours(2))));
        Assert.Equal(Ending.Dropped, (await AliceHerself.GetOutcomeAsync("d")).Ending);
    }

    [Fact]
    public async Task A_label_is_counted_and_taken_back_and_other_mail_stays()
    {
        var label = Id("sale");
        var start = (await Watcher.ReadFeedAsync(new FeedQuery { After = FeedQuery.Now })).Next;
        await using (var viewer = Watch("alice"))
        {
            await viewer.SeesAsync("");
            await AnsweredAsync(Alice.WithLabel(label).AskAsync(Say(Question), "q"), "q", "yes");
        }

        await Do(
            Alice.Channel("mail").EnqueueAsync([[new(Say("keep", Hour), "m")], [new(Say("oops"), "m") { Label = label }]]),
            Raid.WithLabel(label).SendAsync(Say("oops")));
        var before = await Watcher.CountLabelAsync(label);

        Assert.Equal(2, await Sender.TakeBackLabelAsync(label));

        var after = await Watcher.CountLabelAsync(label);
        Assert.Equal((3, new StateCounts(1, 1, 0, 1), 1, 1), (before.Total, before.States, before.Choices["yes"], before.Watched));
        Assert.Equal((new StateCounts(0, 0, 0, 3), new EndingCounts(1, 0, 1, 1)), (after.States, after.Outcomes));
        Assert.Equal(("keep", 0), (await ShownAsync(), (await Alice.Channel("mail").GetStatusAsync()).Waiting.Length));
        var query = new FeedQuery { After = start, Player = Id("alice"), Types = [FeedEventType.Answered, FeedEventType.Dropped] };
        Assert.Equal(
            [(label, true), (label, false)], (await Watcher.ReadFeedAsync(query)).Events.Select(each => (each.Label, each.Watched)));
        Assert.Equal(0, (await Watcher.CountLabelAsync(Id("unused"))).Total);
    }

    /// <summary>For the full size, set <c>EMBERS_LABEL_PLAYERS</c> to 10000.</summary>
    [Fact]
    public async Task A_label_that_was_queued_for_many_offline_players_is_taken_back_and_their_other_mail_stays()
    {
        var count = int.Parse(Environment.GetEnvironmentVariable("EMBERS_LABEL_PLAYERS") ?? "600", CultureInfo.InvariantCulture);
        var inboxes = Enumerable.Range(0, count).Select(i => Sender.Player(Id($"p{i}")).Channel("mail")).ToList();
        QueuedMessage[][] mail = [[new(Say("oops", 100)) { Label = Id("oops") }], [new(Say("gift", 100)) { Label = Id("gift") }]];
        foreach (var some in inboxes.Chunk(200))
        {
            await Do([.. some.Select(inbox => inbox.EnqueueAsync(mail, new StepOptions { WhileWatched = true }))]);
        }

        Assert.Equal(count, await Watcher.TakeBackLabelAsync(Id("oops")));

        Assert.Equal(new EndingCounts(0, 0, 0, count), (await Sender.CountLabelAsync(Id("oops"))).Outcomes);
        Assert.Equal(new StateCounts(count, 0, 0, 0), (await Sender.CountLabelAsync(Id("gift"))).States);
        foreach (var some in inboxes.Chunk(100))
        {
            var statuses = await Task.WhenAll(some.Select(inbox => inbox.GetStatusAsync()));
            Assert.All(statuses, status => Assert.Equal("gift", status.Waiting.Single().Single().Text));
        }
    }

    [Fact]
    public async Task Each_member_votes_once_sees_the_count_and_the_last_vote_ends_it()
    {
        var bob = Sender.Player(Id("bob"));
        var eve = Watcher.Player(Id("eve"));
        await Do(Alice.JoinAsync(Id("raid")), bob.JoinAsync(Id("raid")), eve.JoinAsync(Id("raid")));
        await using var viewer = Watch("alice");
        var asking = Raid.AskAsync(Say($"[vote]{Question}"), "v");
        await ShowingAsync("v");

        await Do(Alice.AnswerAsync("v", "yes"), bob.AnswerAsync("v", "no"));

        AssertRefused(RefusalReason.Conflict, "already voted", await Alice.AnswerAsync("v", "no"));
        await Wait.Until(() => viewer.All is [.., { Messages: [{ Votes: { Counts: [1, 1], OwnChoice: "yes" } }] }]);
        Assert.Equal(new VoteTally([1, 1]), (await ScreenAsync(player: "eve")).Messages.Single().Votes);
        await Do(eve.AnswerAsync("v", "yes"));
        var outcome = await asking.WaitAsync(Wait.Limit);
        Assert.Equal((Ending.Answered, "yes", null), (outcome.Ending, outcome.Choice, outcome.By));
        Assert.Equal(new Dictionary<string, int> { ["yes"] = 2, ["no"] = 1 }, outcome.Votes);
    }

    [Fact]
    public async Task A_vote_ends_when_the_member_whom_it_waits_for_leaves()
    {
        await Do(Alice.JoinAsync(Id("raid")), Sender.Player(Id("bob")).JoinAsync(Id("raid")));
        var asking = Raid.AskAsync(Say($"[vote]{Question}"), "v");
        await ShowingAsync("v");
        await Do(Alice.AnswerAsync("v", "yes"));

        await Do(Sender.Player(Id("bob")).LeaveAsync(Id("raid")));

        Assert.Equal("yes", (await asking.WaitAsync(Wait.Limit)).Choice);
    }

    [Fact]
    public async Task A_typed_answer_stays_text_and_one_that_is_too_long_is_refused()
    {
        var asking = Alice.AskAsync(Say("Name? <input max=12/>"), "name");
        var opening = (await ShowingAsync("name")).Opening;

        AssertRefused(RefusalReason.Invalid, "12", await Alice.AnswerAsync("name", null, opening, "Thirteen long"));
        AssertRefused(RefusalReason.Invalid, "text", await Alice.AnswerAsync("name"));
        await Do(Alice.AnswerAsync("name", null, opening, "<b>{Zoë}\"'"));

        Assert.Equal("<b>{Zoë}\"'", (await asking.WaitAsync(Wait.Limit)).Text);
    }

    [Fact]
    public async Task A_send_and_a_change_of_arguments_warn_of_what_check_would()
    {
        var hurried = await Alice.SendAsync(Say("<typewriter speed=500>Far too slow", 20));
        await Do(Alice.SendAsync("hp", Message.FromMarkup("<bar value={hp}/>", null, ("hp", "80"))));

        var changed = await Alice.ChangeArgumentsAsync("hp", [("hp", "62,5")]);

        Assert.Contains("The reveal needs", Assert.Single(hurried.EnsureAccepted().Warnings));
        Assert.Contains("62,5", Assert.Single(changed.EnsureAccepted().Warnings));
    }

    [Fact]
    public async Task A_step_that_starts_at_the_end_of_time_has_a_screen_there()
    {
        var last = new DateTimeOffset(9999, 12, 31, 23, 59, 59, TimeSpan.Zero);

        await Do(Alice.Channel("c").EnqueueAsync([[Say("late", Hour)]], new StepOptions { NotBefore = last }));

        Assert.Equal("late", await ShownAsync(last));
    }

    private async Task<Outcome> AnsweredAsync(Task<Outcome> asking, string id, string choice)
    {
        await Do(Alice.AnswerAsync(id, choice, (await ShowingAsync(id)).Opening));
        return await asking.WaitAsync(Wait.Limit);
    }
}
