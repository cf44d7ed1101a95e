using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

public sealed class RetryTests
{
    private const int WindowTicks = 5 * 60 * 20;

    private static readonly Audience Alice = Audience.Player("alice");

    [Fact]
    public async Task A_key_counts_for_its_whole_window_across_snapshots_and_restarts_and_no_longer()
    {
        await using var rig = new Rig("embers.entities.snapshot-every = 1");
        var command = new OpenMessage(Alice, Say("once")) { Key = "k" };
        var first = await Done(rig.Engine.ExecuteAsync(command));
        await Done(rig.Alice.JoinAsync("raid"));

        await rig.RestartAsync(WindowTicks);
        Assert.Equal(first.Id, (await Done(rig.Engine.ExecuteAsync(command))).Id);
        rig.Advance(1);
        Assert.NotEqual(first.Id, (await Done(rig.Engine.ExecuteAsync(command))).Id);
    }

    [Fact]
    public async Task A_repeat_that_arrives_during_the_first_write_applies_once()
    {
        await using var rig = new Rig();
        var command = new EnqueueSteps(Alice, "c", [[Say("a", 5)]]) { Key = "k" };

        var replies = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => Done(rig.Engine.SendOnceAsync(command))));

        Assert.Single(replies.Select(reply => reply.Ids[0][0]).Distinct());
        Assert.Single((await rig.EventsAsync("player/alice/c")).OfType<StepsQueued>());
    }

    [Fact]
    public async Task Commands_that_are_not_awaited_take_effect_in_the_order_of_the_calls()
    {
        await using var rig = new Rig();
        var numbers = Enumerable.Range(0, 100).Select(i => $"{i}").ToList();

        await Task.WhenAll(numbers.SelectMany(n => new[]
        {
            Done(rig.Alice.Channel("c").EnqueueAsync([[new QueuedMessage(Say("?", 5), n)]])),
            Done(rig.Alice.UpdateAsync(n, Say(n, 5))),
            Done(rig.Alice.CloseAsync(n)),
        }));

        Assert.Equal(
            numbers,
            (await rig.EventsAsync("player/alice/c")).OfType<MessageUpdated>().Select(e => e.Message.PlainText));
    }

    [Fact]
    public async Task A_write_that_fails_is_never_acknowledged_or_shown_and_the_api_retries_it()
    {
        await using var rig = new Rig();
        await using var viewer = new Viewer(rig.Engine);
        await viewer.SeesAsync("");
        await using var connection = await rig.Engine.Log.Database.ConnectAsync(default);
        connection.Execute(
            "CREATE TRIGGER broken BEFORE INSERT ON embers_journal BEGIN SELECT RAISE(ABORT, 'the disk is on fire'); END");

        var detail = await RefusedAs(RefusalReason.Unavailable, rig.Engine.SendOnceAsync(new OpenMessage(Alice, Say("lost"))));
        Assert.Contains("the disk is on fire", detail);
        Assert.Empty(viewer.Latest.Messages);

        var retried = rig.Alice.SendAsync(Say("kept"));
        connection.Execute("DROP TRIGGER broken");
        await Done(retried);
        await viewer.SeesAsync("kept");
    }

    [Fact]
    public async Task Disposing_finishes_the_commands_that_were_begun()
    {
        await using var rig = new Rig();
        var sent = Enumerable.Range(0, 100).Select(i => Done(rig.Engine.Player($"p{i % 10}").SendAsync(Say("x")))).ToList();
        var old = rig.Engine;

        await rig.RestartAsync();

        await Task.WhenAll(sent);
        Assert.Equal(10, (await rig.Engine.GetScreenAsync("p9")).Messages.Length);
        await Assert.ThrowsAsync<ObjectDisposedException>(() => old.Everyone.CloseAllAsync());
    }

    [Fact]
    public async Task A_clock_that_steps_back_does_not_take_the_log_with_it()
    {
        await using var rig = new Rig();
        await Done(rig.Alice.SendAsync(Say("first")));
        await rig.RestartAsync(downTicks: -40);
        await Done(rig.Alice.SendAsync(Say("second")));

        Assert.Equal([Start, Start], (await rig.EventsAsync()).Select(e => e.At));
        Assert.Equal("first second", await rig.ShownAsync());
    }

    [Fact]
    public async Task An_idle_entity_sleeps_and_later_writes_what_fell_due_at_the_instants_it_was_due()
    {
        await using var rig = new Rig("embers.entities.sleep-after = 1s");
        await Done(rig.Alice.SendAsync(Say("long", 100)));
        rig.Advance(20);
        await Wait.Until(() => rig.Awake.Length == 0);

        rig.Advance(500);
        await Done(rig.Alice.JoinAsync("raid"));

        Assert.Equal([Tick(0), Tick(100), Tick(520)], (await rig.EventsAsync()).Select(e => e.At));
    }
}
