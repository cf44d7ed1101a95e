using System.Diagnostics.Metrics;
using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using static Embers.Actors.Tests.Given;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

/// <summary>What audiences and the hub say to each other, with a probe in the place of the other side.</summary>
public sealed class ProtocolTests : TestKit
{
    private static readonly EntityId AliceLog = new(Alice);
    private static readonly EntityId Intro = new(Alice, "c");

    private readonly Rig _rig = new();

    [Fact]
    public async Task Neither_a_reply_nor_a_view_leaves_before_the_write_and_each_reply_goes_to_its_own_sender()
    {
        TestProbe watcher = CreateTestProbe(), first = CreateTestProbe(), second = CreateTestProbe();
        Tell(new Watch(Alice, null), watcher);
        await Expect<View>(watcher);
        await _rig.Engine.Log.Database.WriteTurn.WaitAsync();

        Tell(new OpenMessage(Alice, Say("hi"), "a") { Key = "1" }, first);
        Tell(new CloseMessage(Alice, "nope") { Key = "2" }, second);
        await Wait.Until(() => _rig.Engine.Node.Pending == 2);
        Assert.False(watcher.HasMessages || first.HasMessages || second.HasMessages);
        _rig.Engine.Log.Database.WriteTurn.Release();

        Assert.Equal("1", (await Expect<Accepted>(first)).Key);
        Assert.Equal("2", (await Expect<Refused>(second)).Key);
        Assert.Equal("a", Assert.Single((await Expect<View>(watcher)).States[0].Showing).Id);
    }

    [Fact]
    public async Task A_batch_stops_after_the_first_command_that_leaves_no_receipt()
    {
        Command[] commands =
            [new OpenMessage(Alice, Say("a"), "a"), Steps(10, "b"), new CloseMessage(Alice, "x"), Steps(10, "c")];

        Tell(new CommandBatch([.. commands.Select((command, i) => command with { Key = $"{i}" })]), TestActor);

        var replies = (await Expect<BatchReply>(this)).Replies;
        Assert.Equal(["0 Accepted", "1 Accepted", "2 Refused"], replies.Select(reply => $"{reply.Key} {reply.GetType().Name}"));
        Assert.Single((await _rig.EventsAsync("player/alice/c")).OfType<StepsQueued>());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_batch_over_several_new_channels_is_one_commit_with_or_without_keys(bool hasKeys)
    {
        var commits = 0;
        using var listener = new MeterListener();
        listener.SetMeasurementEventCallback<double>((_, _, _, _) => Interlocked.Increment(ref commits));
        listener.EnableMeasurementEvents(_rig.Engine.Node.Metrics.WriteSeconds);
        var commands = Enumerable.Range(0, 40)
            .Select(i => Steps(10, $"m{i}") with { Channel = $"c{i % 8}", Key = hasKeys ? $"{i}" : null });

        var replies = await _rig.Engine.SendBatchOnceAsync([.. commands]);

        Assert.Equal((40, 1), (replies.OfType<Accepted>().Count(), commits));
    }

    [Fact]
    public async Task A_close_all_just_before_a_time_out_ends_the_question_for_every_reader_though_its_write_is_slow()
    {
        var question = new QueuedMessage(Say("<choice id=no default>No</choice>", 10), "q");
        await Done(_rig.Engine.Everyone.Channel("c").EnqueueAsync([[question]]));
        _rig.Advance(9);
        await _rig.Engine.Log.Database.WriteTurn.WaitAsync();
        var closing = _rig.Engine.Everyone.CloseAllAsync();
        await Wait.Until(() => _rig.Engine.Node.Pending == 1);
        await _rig.Awake.Single().Ask<ActorIdentity>(new Identify(0));
        _rig.Advance(5);
        _rig.Engine.Log.Database.WriteTurn.Release();
        await Done(closing);

        var outcome = await _rig.Engine.Everyone.GetOutcomeAsync("q");
        var feed = await _rig.Engine.ReadFeedAsync(new() { Types = [FeedEventType.Closed, FeedEventType.Expired] });
        using var replay = ReplayLog.Over(_rig.Engine.Log, _rig.Clock);
        Assert.Equal((Ending.Closed, null, Tick(9)), (outcome.Ending, outcome.Choice, outcome.At));
        Assert.Equal([(FeedEventType.Closed, Tick(9))], feed.Events.Select(each => (each.Type, each.At)));
        var story = await replay.WhyAsync("alice", "q");
        Assert.Equal((MessageOutcome.Closed, Tick(9)), (story.Outcome, story.EndedAt));
    }

    [Fact]
    public async Task A_watcher_that_dies_ends_the_session_at_its_last_sign_of_life()
    {
        var watcher = CreateTestProbe();
        Tell(new Watch(Alice, null) { Presence = new(HasViewer: true, null) }, watcher);
        Assert.True((await Expect<View>(watcher)).States[0].InSession);
        _rig.Advance(100);

        Sys.Stop(watcher);

        var ended = new SessionEnded(1, Tick(0)) { At = Tick(100), IsLinkLost = true };
        await Wait.Until(async () => (await _rig.EventsAsync())[^1] == ended);
    }

    [Fact]
    public async Task A_channel_that_missed_a_close_all_in_an_older_format_drops_what_it_held_as_of_then()
    {
        await Done(_rig.Engine.ExecuteAsync(Steps(10, "old", "older")));
        await _rig.RestartAsync();
        await _rig.Engine.Log.Database.ChangeHistoryAsync(async connection =>
        {
            await _rig.Engine.Log.Database.InsertAsync(
                connection, "player/alice", 2, EncodedEvent.Of(new AllClosed([]) { At = Tick(5) }));
            return true;
        });
        await _rig.RestartAsync(downTicks: 100);

        await _rig.WakeAsync(Intro);

        var last = (await _rig.EventsAsync("player/alice/c"))[^1];
        Assert.Equal(
            (Tick(5), "Closed Dropped ChannelStopped"), (last.At, string.Join(' ', last.Notices.Select(each => each.Kind))));
    }

    [Fact]
    public async Task The_hub_watches_each_part_once_and_shows_a_screen_only_when_it_has_heard_from_all()
    {
        var region = CreateTestProbe();
        var node = new Node(_rig.Engine.Node.Settings, _rig.Clock, _rig.Engine.Log) { Region = region };
        var hub = Sys.ActorOf(Props.Create(() => new WatchHub(node)));
        using AttachedViewer alice = new(hub, "alice", ViewerKind.Local, true), bob = new(hub, "bob", ViewerKind.Follower, false);
        var all = new EntityState(new(Audience.Everyone)).Apply(new MessageOpened("a", Say("news"), null) { At = Start });

        var ready = new Presence(HasViewer: true, Start) { SeenUntil = DateTimeOffset.MaxValue };
        Assert.Equal(new Watch(Alice, null) { Presence = ready }, await AskedAsync("player/alice"));
        Assert.Equal(new Watch(Audience.Player("bob"), null), await AskedAsync("player/bob"));
        hub.Tell(new View([new EntityState(AliceLog)], 0), CreateTestProbe());
        hub.Tell(new View([new EntityState(new(Audience.Player("bob")))], 0), CreateTestProbe());
        await AskedAsync("group/all");
        Assert.False(alice.Screens.TryPeek(out _));

        hub.Tell(new View([all], 0), CreateTestProbe());
        Assert.Equal("news", Texts(await alice.Screens.ReadAsync()));
        Assert.Equal("news", Texts(await bob.Screens.ReadAsync()));
        alice.Leave(lastSeen: Start);
        Assert.Equal(new Unwatch(Alice, Start), await AskedAsync("player/alice", typeof(Unwatch)));

        // The hub asks again each second until it is answered, so other requests may come between.
        async Task<object> AskedAsync(string entity, Type type = null) =>
            (await region.FishForMessageAsync<Akka.Cluster.Sharding.ShardingEnvelope>(
            asked => asked.EntityId == entity && asked.Message.GetType() == (type ?? typeof(Watch)), Wait.Limit)).Message;
    }

    protected override void AfterAll()
    {
        _rig.DisposeAsync().AsTask().GetAwaiter().GetResult();
        base.AfterAll();
    }

    private static ValueTask<T> Expect<T>(TestKitBase probe) => probe.ExpectMsgAsync<T>(Wait.Limit);

    private void Tell(IRequest request, IActorRef sender) => _rig.Engine.Node.Tell(request, sender);
}
