using Embers.Text;
using static Embers.Actors.Tests.Given;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

/// <summary>An idempotency key belongs to its command, and outlives an erase.</summary>
public sealed class KeyTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Another_command_under_a_used_key_is_refused_whichever_log_holds_the_key(bool afterRestart)
    {
        await using var rig = new Rig();
        Command[] commands =
        [
            new OpenMessage(Alice, Say("one")), new OpenMessage(Alice, Say("two")), Steps(100, "a"),
            Steps(100, "b") with { Channel = "d" }, new UpdateMessage(Alice, "a", Say("A")), new CloseAllMessages(Alice),
        ];
        foreach (var (i, command) in commands.Index())
        {
            await Done(rig.Engine.ExecuteAsync(command with { Key = $"{i}" }));
        }

        await Done(rig.Alice.SendAsync(Say("kept")));
        await (afterRestart ? rig.RestartAsync() : Task.CompletedTask);

        foreach (var (i, command) in commands.Index())
        {
            var reused = $"{(i + 1) % commands.Length}";
            Assert.Contains(
                $"'{reused}'", await RefusedAs(RefusalReason.KeyReused, rig.Engine.ExecuteAsync(command with { Key = reused })));
            await Done(rig.Engine.ExecuteAsync(command with { Key = $"{i}" }));
        }

        Assert.Equal("kept", await rig.ShownAsync());
    }

    [Fact]
    public async Task After_an_erase_the_repeat_of_neither_it_nor_an_earlier_send_changes_anything()
    {
        await using var rig = new Rig();
        Command[] commands =
        [
            new OpenMessage(Alice, Say("secret")) { Key = "send" },
            Steps(100, "line") with { Key = "queue" },
            new ErasePlayer("alice") { Key = "erase" },
        ];
        var first = await Task.WhenAll(commands.Select(command => Done(rig.Engine.ExecuteAsync(command))));
        await Done(rig.Alice.SendAsync(Say("later")));
        await rig.RestartAsync();

        Assert.Equivalent(first, await Task.WhenAll(commands.Select(command => rig.Engine.ExecuteAsync(command))), strict: true);
        Assert.Equal("later", await rig.ShownAsync());
    }

    [Fact]
    public async Task A_channel_works_after_a_refused_enqueue_a_close_all_and_an_erase()
    {
        await using var rig = new Rig("embers.limits.waiting-steps = 1, embers.retries.give-up-after = 0s");
        for (var i = 0; i < 20; i++)
        {
            var player = rig.Engine.Player($"p{i}");
            await RefusedAs(RefusalReason.LimitReached, player.Channel("c").EnqueueAsync([[Say("a")], [Say("b")], [Say("c")]]));
            await Task.WhenAll(Done(player.CloseAllAsync()), Done(player.EraseAsync()));
            await Done(player.Channel("c").EnqueueAsync([[Say("anew", 5)]]));

            Assert.Equal("anew", await rig.ShownAsync($"p{i}"));
        }
    }

    [Fact]
    public async Task A_channel_whose_epoch_is_ahead_of_its_audiences_starts_afresh()
    {
        await using var rig = new Rig();
        await Done(rig.Alice.CloseAllAsync());
        await Done(rig.Engine.ExecuteAsync(Steps(100, "old")));
        await Persistence.Eraser.DeleteAsync(rig.Engine.Log.Database, new(Alice));
        await rig.RestartAsync();

        await Done(rig.Engine.SendOnceAsync(Steps(100, "new")));

        Assert.Equal("new", await rig.ShownAsync());
    }

    [Fact]
    public async Task The_retry_of_an_answer_to_a_group_gets_its_reply_and_does_not_answer_the_next_question()
    {
        await using var rig = new Rig();
        var question = new QueuedMessage(Say("<choice id=yes>Yes</choice>"), "vote");
        await Done(rig.Engine.Everyone.Channel("votes").EnqueueAsync([[question], [question]]));
        var answer = new AnswerMessage("alice", "vote", "yes") { Key = "k" };

        await Done(rig.Engine.ExecuteAsync(answer));
        await rig.RestartAsync();
        await Done(rig.Engine.ExecuteAsync(answer));

        Assert.Equal("Yes", await rig.ShownAsync());
        var opening = (await rig.Engine.GetScreenAsync("bob")).Messages.Single().Opening;
        await Done(rig.Engine.ExecuteAsync(new AnswerMessage("bob", "vote", "yes") { Key = "k", Opening = opening }));
        Assert.Equal("bob", (await rig.Engine.GetOutcomeAsync(Audience.Everyone, "vote")).By);
    }

    [Fact]
    public async Task A_key_in_a_channel_that_was_closed_outlasts_a_prune_and_a_restart()
    {
        await using var rig = new Rig();
        await Done(rig.Alice.Channel("c").EnqueueAsync([[new QueuedMessage(Say("first", 100), "a")]]));
        var replace = new OpenMessage(rig.Alice.Audience, Say("second", 100), "a") { Key = "once" };
        await Done(rig.Engine.ExecuteAsync(replace));
        await Done(rig.Alice.CloseAllAsync());
        rig.Advance(10);
        await new Persistence.Pruner(rig.Engine.Log, Tick(5), Start.AddMinutes(-5)).RunAsync(default);
        await rig.RestartAsync();

        await Done(rig.Engine.ExecuteAsync(replace));

        Assert.Equal("", await rig.ShownAsync());
    }
}
