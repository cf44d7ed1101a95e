using Embers.Persistence;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

public sealed class LimitTests
{
    [Fact]
    public async Task Each_limit_takes_its_last_and_refuses_the_next_by_name()
    {
        await using var rig = new Rig("embers.limits { messages-showing = 2, channels = 2, groups = 2, waiting-steps = 2 }");
        var alice = rig.Alice;
        var limits = new Dictionary<string, Func<string, Task<Reply>>>
        {
            ["messages-showing"] = name => alice.SendAsync(name, Say("x")),
            ["channels"] = name => alice.Channel(name).EnqueueAsync([[Say("x", 10)]]),
            ["groups"] = name => alice.JoinAsync(name),
            ["waiting-steps"] = _ => alice.Channel("a").EnqueueAsync([[Say("x", 10)]]),
        };

        foreach (var (setting, add) in limits)
        {
            await Done(add("a"));
            await Done(add("b"));
            Assert.Contains($"embers.limits.{setting}", await RefusedAs(RefusalReason.LimitReached, add("c")));
        }

        // Replacing, joining again and using the room of a channel that has run out are no growth.
        await Done(alice.SendAsync("a", Say("y")));
        await Done(alice.JoinAsync("a"));
        rig.Advance(10);
        await Done(limits["channels"]("c"));
    }

    [Fact]
    public async Task Channels_that_have_run_out_make_room_and_leave_memory()
    {
        await using var rig = new Rig("embers.limits.channels = 50");
        for (var i = 0; i < 50; i++)
        {
            await Done(rig.Alice.Channel($"c{i}").EnqueueAsync([[Say("x", i == 7 ? 20 : 10)]]));
        }

        await RefusedAs(RefusalReason.LimitReached, rig.Alice.Channel("late").EnqueueAsync([[Say("x", 10)]]));
        rig.Advance(10);
        await Done(rig.Alice.Channel("late").EnqueueAsync([[Say("x", 10)]]));

        var alice = await rig.Engine.Log.WrittenStateAsync(new EntityId(rig.Alice.Audience), Tick(10), default);
        Assert.Equal(["c7", "late"], alice.Channels.Order());
        await Testing.Wait.Until(() => ((Akka.Actor.ActorRefWithCell)rig.Awake.Single()).Children.Count() == 2);
    }

    [Fact]
    public async Task A_request_is_measured_by_all_its_messages()
    {
        await using var rig = new Rig("embers.limits.request-size = 8KiB");
        var message = Say(new string('x', 1500), 5);

        await Done(rig.Alice.SendAsync(message));
        var detail = await RefusedAs(
            RefusalReason.TooLarge,
            rig.Alice.Channel("c").EnqueueAsync([.. Enumerable.Repeat<QueuedMessage[]>([message], 6)]));
        Assert.Contains("request-size", detail);
    }

    [Fact]
    public async Task Past_the_bound_on_waiting_commands_the_answer_comes_at_once_and_nothing_accepted_is_dropped()
    {
        await using var rig = new Rig("embers.limits.pending-commands = 50");
        await rig.Engine.Log.Database.WriteTurn.WaitAsync();
        var sent = Enumerable.Range(0, 200).Select(i => rig.Engine.Player($"p{i}").SendAsync(Say("x"))).ToList();

        // No write can finish, so these answers waited for none.
        await Testing.Wait.Until(() => sent.Count(reply => reply.IsCompleted) + rig.Engine.Node.Pending == 200);
        Assert.InRange(rig.Engine.Node.Pending, 50, 50 + Environment.ProcessorCount * 8);
        rig.Engine.Log.Database.WriteTurn.Release();

        foreach (var (i, reply) in (await Task.WhenAll(sent)).Index())
        {
            Assert.True(reply is Accepted or Refused { Reason: RefusalReason.Overloaded });
            Assert.Equal(reply is Accepted ? "x" : "", await rig.ShownAsync($"p{i}"));
        }
    }
}
