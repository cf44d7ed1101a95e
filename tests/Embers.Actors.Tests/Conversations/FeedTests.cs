using Akka.Streams;
using Akka.Streams.Dsl;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using static Embers.Actors.Tests.Given;
using static Embers.Actors.Tests.Rig;

namespace Embers.Actors.Tests;

[Collection(SharedPostgres.Name)]
public sealed class FeedTests(PostgresServer postgres)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_reader_that_keeps_its_cursor_gets_each_event_once_even_within_one_row(bool onPostgres)
    {
        await using var rig = Open(onPostgres);
        await Done(rig.Engine.ExecuteAsync(Steps(10, "a", "b", "c")));
        await Done(rig.Engine.ExecuteAsync(new StopQueue(Alice)));
        await Done(rig.Engine.Everyone.SendAsync("q", Say("<choice id=yes>Yes</choice>")));
        await Done(rig.Engine.ExecuteAsync(new AnswerMessage("bob", "q", "yes")));

        List<FeedEvent> heard = [];
        while ((await rig.Engine.ReadFeedAsync(new() { After = heard.LastOrDefault()?.Cursor, Limit = 1 })).Events is [var next])
        {
            heard.Add(next);
        }

        string[] expected = ["Shown a", "Closed a", "Dropped b", "Dropped c", "ChannelEnded False", "Shown q", "Answered q yes"];
        Assert.Equal(expected, heard.Select(Describe));
        Assert.Equal(["Answered q yes"], await ReadAsync(rig, new() { Player = "bob" }));
        Assert.Equal(["Shown q"], await ReadAsync(rig, new() { Group = "all", Types = [FeedEventType.Shown] }));
        Assert.Empty(await ReadAsync(rig, new() { After = FeedQuery.Now }));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_ending_reaches_the_feed_though_its_entity_sleeps_and_it_is_not_woken_before(bool onPostgres)
    {
        await using var rig = Open(onPostgres);
        await Done(rig.Engine.ExecuteAsync(Steps(1000, "soon")));
        await Done(rig.Engine.Player("bob").Channel("c").EnqueueAsync([[Say("later", 100_000)]]));
        await rig.RestartAsync(downTicks: 500);
        await Wait.Until(async () => await rig.NumberAsync("SELECT count(*) FROM embers_deadlines") == 2);
        var now = (await rig.Engine.ReadFeedAsync(new() { After = FeedQuery.Now })).Next;
        Assert.Empty(rig.Awake);

        var waiting = rig.Engine.ReadFeedAsync(new() { After = now, Wait = Wait.Limit });
        rig.Advance(500);

        var page = await waiting;
        Assert.Equal(["Expired soon", "ChannelEnded True"], page.Events.Select(Describe));
        Assert.Equal(Tick(1000), page.Events[0].At);
        Assert.Single(rig.Awake);
        await Wait.Until(async () => await rig.NumberAsync("SELECT count(*) FROM embers_deadlines") == 1);
        rig.Advance(100);
        await Wait.Until(() => rig.Awake.Length == 0);
    }

    [Fact]
    public async Task Of_two_messages_with_one_id_the_outcome_is_that_of_the_last_to_end_though_its_channel_sleeps()
    {
        await using var rig = new Rig();
        await Done(rig.Alice.Channel("long").EnqueueAsync([[new QueuedMessage(Say("long", 40), "a")]]));
        await Done(rig.Alice.Channel("short").EnqueueAsync([[new QueuedMessage(Say("short", 5), "a")]]));
        rig.Advance(10);
        await rig.WakeAsync(new(rig.Alice.Audience, "short"));
        await rig.RestartAsync(downTicks: 100);

        Assert.Equal(Tick(40), (await rig.Alice.GetOutcomeAsync("a")).At);
    }

    [Fact]
    public async Task After_a_crash_the_feed_hears_of_the_open_session_and_of_the_channel_that_missed_its_close_all()
    {
        await using var rig = new Rig("embers.retries.attempt-timeout = 2s");
        await using var viewer = new Viewer(rig.Engine, "bob");
        await viewer.SeesAsync("");
        await Done(rig.Engine.ExecuteAsync(new EnqueueSteps(Alice, "c", [[new(Say("<prompt/>"), "q")]])));
        await rig.SqlAsync("""
            CREATE TRIGGER dead BEFORE INSERT ON embers_journal WHEN new.manifest = 'session_ended'
            BEGIN SELECT RAISE(ABORT, 'killed'); END
            """);
        await rig.Engine.DisposeAsync();
        using (var database = Database.OpenForUpkeep(rig.Data))
        {
            await database.WriteAsync(connection => connection.ExecuteAsync("DROP TRIGGER dead"));

            // In format 2, a channel wrote its part of a close-all in a later commit.
            var closed = EncodedEvent.Of(new AllClosed([]) { Channels = ["c"], At = Start });
            await database.ChangeHistoryAsync(async connection =>
            {
                await database.InsertAsync(connection, "player/alice", 2, closed);
                return true;
            });
        }

        await rig.RestartAsync(downTicks: 100);

        string[] expected = ["ChannelEnded False", "Closed q", "SessionEnded", "SessionStarted", "Shown q"];
        await Wait.Until(async () => (await ReadAsync(rig, new())).Order().SequenceEqual(expected));
    }

    [Fact]
    public async Task A_cursor_that_is_pruned_or_malformed_says_so()
    {
        await using var rig = new Rig();
        await Done(rig.Alice.SendAsync(Say("a")));
        var cursor = (await rig.Engine.ReadFeedAsync(new())).Next;
        await Done(rig.Alice.CloseAllAsync());
        rig.Advance(10);
        await new Pruner(rig.Engine.Log, Tick(5), Tick(5)).RunAsync(default);

        var refusals = new[] { (cursor, RefusalReason.Pruned), ("1.2.3.x", RefusalReason.Invalid), ("", RefusalReason.Invalid) };
        foreach (var (after, reason) in refusals)
        {
            var refused = await Assert.ThrowsAsync<RefusedException>(() => rig.Engine.ReadFeedAsync(new() { After = after }));
            Assert.Equal(reason, refused.Refusal.Reason);
        }
    }

    [Fact]
    public async Task The_feed_is_a_source_for_Akka_Streams()
    {
        await using var rig = new Rig();
        await Done(rig.Alice.SendAsync("a", Say("a")));

        var heard = EmbersStreams.Feed(rig.Engine.Gateway).Take(2)
            .RunWith(Sink.Seq<FeedEvent>(), rig.Engine.System.Materializer());
        await Done(rig.Alice.CloseAsync("a"));

        Assert.Equal(["Shown a", "Closed a"], (await heard.WaitAsync(Wait.Limit)).Select(Describe));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_outcome_is_found_in_a_channel_that_is_long_gone_and_waiting_for_one_ends_with_it(bool onPostgres)
    {
        await using var rig = Open(onPostgres);
        var sendings = (await Done(rig.Engine.ExecuteAsync(Steps(10, "a", "b")))).Sendings;
        var ended = new Outcome(MessageState.Ended) { Watched = false };
        var waiting = rig.Engine.GetOutcomeAsync(Alice, "b", Wait.Limit);
        Assert.Equal(
            new Outcome(MessageState.Waiting) { Sending = sendings[1][0] },
            await rig.Engine.GetOutcomeAsync(Alice, "b", TimeSpan.FromMilliseconds(20)));
        rig.Advance(15);
        await Done(rig.Alice.CloseAllAsync());

        Assert.Equal(ended with { Sending = sendings[1][0], Ending = Ending.Closed, At = Tick(15) }, await waiting);
        await Task.WhenAll(Enumerable.Range(0, 200).Select(i => Done(rig.Alice.SendAsync("hud", Say($"{i}")))));
        await rig.RestartAsync(downTicks: 100);
        Assert.Equal(
            ended with { Sending = sendings[0][0], Ending = Ending.Expired, At = Tick(10) },
            await rig.Engine.GetOutcomeAsync(Alice, "a"));
        var unknown = await Assert.ThrowsAsync<RefusedException>(() => rig.Engine.GetOutcomeAsync(Alice, "never"));
        Assert.Equal(RefusalReason.NotFound, unknown.Refusal.Reason);
    }

    [Fact]
    public async Task Changing_one_argument_takes_at_most_150_bytes_of_the_database()
    {
        const int Changes = 5000;
        const string Size = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size";
        await using var rig = new Rig();
        var bar = "[anchor TOP_CENTER]<b>{name}</b><br><bar value={hp} max=100000 width=180 color=C03030 notches=10/> {hp}";
        await Done(rig.Alice.SendAsync("boss", Message.FromMarkup(bar, null, ("name", "The Ember King"), ("hp", "100000"))));
        var before = await rig.NumberAsync(Size);

        await Task.WhenAll(Enumerable.Range(1, Changes).Select(i =>
            Done(rig.Engine.ExecuteAsync(new ChangeArguments(Alice, "boss", [("hp", $"{100_000 - i}")])))));
        await rig.RestartAsync();

        Assert.EndsWith("95000", await rig.ShownAsync());
        Assert.InRange((await rig.NumberAsync(Size) - before) / Changes, 50, 150);
    }

    private static string Describe(FeedEvent heard) =>
        string.Join(' ', new object[] { heard.Type, heard.Id, heard.Choice, heard.Finished }.Where(part => part is not null));

    private static async Task<IEnumerable<string>> ReadAsync(Rig rig, FeedQuery query) =>
        (await rig.Engine.ReadFeedAsync(query)).Events.Select(Describe);

    private Rig Open(bool onPostgres) => new(null, onPostgres ? postgres.NewDatabase() : null);
}
