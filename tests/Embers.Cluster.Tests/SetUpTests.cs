using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Event;
using Embers.Actors;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;

namespace Embers.Cluster.Tests;

[Collection(SharedPostgres.Name)]
public sealed class SetUpTests(PostgresServer postgres) : IDisposable
{
    private static readonly DateTimeOffset Noon = new(2026, 3, 1, 12, 0, 0, TimeSpan.Zero);

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("SQLite", "--cluster", "127.0.0.1:4053", "--key", "k")]
    [InlineData("same key", "--cluster", "127.0.0.1:4053", "--postgres", "x")]
    [InlineData("no TLS", "--cluster", "10.0.0.5:4053", "--postgres", "x", "--key", "k")]
    [InlineData("not a cluster address", "--cluster", "4053", "--postgres", "x", "--key", "k")]
    [InlineData("not a cluster address", "--cluster", "0.0.0.0:4053", "--postgres", "x", "--key", "k")]
    public async Task A_cluster_that_cannot_be_is_refused_with_the_reason(string reason, params string[] options) =>
        Assert.Contains(reason, (await EmbersProcess.RunAsync(_folder.Path, ["serve", .. options])).FailedWith(1));

    [Fact]
    public async Task A_command_that_sharding_drops_is_refused_with_its_key()
    {
        await using var node = EmbersEngine.Start(
            new() { Postgres = postgres.NewDatabase(), Cluster = new($"127.0.0.1:{FreePort.Next()}") });
        var sent = new ShardingEnvelope("player/a", new CloseAllMessages(Audience.Player("a")) { Key = "k" });

        var refused = await node.System.DeadLetters.Ask<Refused>(
            sender => new Dropped(sent, "Its shard is moving.", sender, node.Node.Region), Wait.Limit, default);

        Assert.Equal((RefusalReason.Unavailable, "k"), (refused.Reason, refused.Key));
    }

    [Fact]
    public async Task Every_protocol_type_makes_the_round_trip_and_no_other_type_does()
    {
        await using var node = EmbersEngine.Start(
            new() { Postgres = postgres.NewDatabase(), Cluster = new($"127.0.0.1:{FreePort.Next()}") });
        var to = Audience.Group("raid");
        var message = Message.FromMarkup("<wave>{x}", 20, ("x", "é"));
        var queue = new EnqueueSteps(to, "c", [[new(message, "id"), message], [message]]) { Key = "k", Source = "s" };
        object[] samples =
        [
            new OpenMessage(to, message),
            new UpdateMessage(to, "id", message),
            new CloseMessage(to, "id"),
            new CloseAllMessages(to),
            queue,
            new ClearQueue(to), new StopQueue(to, "c"), new JoinGroup("a", "g"), new LeaveGroup("a", "g"), new ErasePlayer("a"),
            new Accepted
            {
                Id = "id",
                Ids =
                [
                    ["a", "b"],
                    ["c"],
                ],
                Warnings = ["w"],
                Key = "k",
            },
            new Refused(RefusalReason.NotFound, "no"),
            new GetScreen("a", Noon),
            new Screen("a", Noon, [new("id", message, Noon, Noon.AddDays(1)) { Group = "g" }, new("b", message, Noon)]),
            new Watch(to, 7) { Presence = new(HasViewer: true, Noon) { SeenUntil = DateTimeOffset.MaxValue, LastSeen = Noon } },
            new Watch(to, null),
            new Unwatch(to, Noon),
            new GetView(to),
            new CheckViewer(to, Noon),
            new ChangeArguments(to, "id", [("x", "y")]),
            new PauseChannel(to, "c"),
            new ResumeChannel(to, "c"),
            new AnswerMessage("a", "id", "yes") { Group = "g", Opening = 7 },
            new CompleteReveal("a", "id"),
            queue with { Mode = QueueMode.Interrupt, WhileWatched = true, NotAfter = Noon },
            new GetOutcome(to, "id"),
            new Outcome(MessageState.Ended) { Ending = Ending.Answered, Choice = "yes", At = Noon },
            new GetChannels(to),
            new ChannelList([new("c", ChannelState.Paused) { Showing = [new("id", "x", Noon)], Waiting = [[new("b", "y")]] }]),
            new FeedQuery { After = "now", Wait = TimeSpan.FromSeconds(1), Types = [FeedEventType.Shown] },
            new FeedPage([new(FeedEventType.ChannelEnded, Noon, "cursor") { Finished = true }], "next"),
            new CommandBatch([queue, new CloseAllMessages(to)]),
            new BatchReply([new Accepted { Key = "k" }, new Refused(RefusalReason.NotFound, "no")]),
            new Erased(to),
            new Wake(to, "c"),
            new Woken(Noon),
            new AwaitEnding(to, "id", 7),
            new Recount(to),
            new DescribeViewer(to, [1, 2]),
            new TakeBack(to, "id", 7),
            new DeleteCheckpoint(to, "c"),
            new GetCheckpoint(to, "c"),
            new Checkpoint("{}", "id", new(MessageState.Ended) { Votes = new Dictionary<string, int> { ["yes"] = 2 }, Watched = true }),
            new Refused(RefusalReason.QuestionChanged, "no") { Outcome = new(MessageState.Showing) { Sending = "7" } },
            new OpenMessage(to, message) { Label = "l", Ask = Waiting.Again() },
            new Accepted { Sendings = [["a", null]] },
            new GetLabel("l"),
            new LabelCounts(1, new(0, 0, 0, 1), new(1, 0, 0, 0), new Dictionary<string, long> { ["yes"] = 1 }, 1),
            new RestoreInstants(to, null, new(Noon, Noon.AddHours(1), TimeSpan.FromDays(1))),
            new Parcel([new(1, queue), new(2, new Accepted { Id = "id" }), new(3, new Wake(to))]),
            new ShardsHeld([1, 255]),
            new Unwatched(to),
            new View([new EntityState(new(to, "c")).Apply(new MessageOpened("id", message, null) { At = Noon })], 4),
        ];

        Assert.Equal(
            ProtocolSerializer.Messages.Select(type => type.Name).Order(),
            samples.Select(sample => sample.GetType().Name).Distinct().Order());
        Assert.All(samples, sample =>
        {
            var serializer = Assert.IsType<ProtocolSerializer>(node.System.Serialization.FindSerializerFor(sample));
            Assert.Equal(Json(sample), Json(serializer.FromBinary(serializer.ToBinary(sample), null)));
        });

        var ours = new ProtocolSerializer((ExtendedActorSystem)node.System);
        Assert.Throws<SerializationException>(() => ours.ToBinary(new Stowaway(to)));
        Assert.All(
            new object[]
            {
                new Version(1, 2),
                new Stowaway(to),
                new CommandBatch([new Stowaway(to)]),
                new Parcel([new(1, new Stowaway(to))]),
                new List<string> { "x" },
            },
            other =>
            {
                using var bytes = new MemoryStream();
                new Hyperion.Serializer().Serialize(other, bytes);
                Assert.Contains(
                    other is CommandBatch or Parcel ? "Stowaway" : other.GetType().Name,
                    Assert.Throws<SerializationException>(() => ours.FromBinary(bytes.ToArray(), null)).Message);
            });
    }

    [Fact]
    public async Task An_SQLite_log_moves_into_PostgreSQL_with_its_history_and_goes_on()
    {
        var connection = postgres.NewDatabase();
        await using (var alone = EmbersEngine.Start(new() { DataDirectory = _folder["embers-data"] }))
        {
            await Task.WhenAll(Enumerable.Range(0, 300).Select(number =>
                alone.Player("alice").SendAsync("hud", Message.FromMarkup($"{number}"))));
            await alone
                .Player("alice")
                .Channel("c")
                .EnqueueAsync([
                    [Message.FromMarkup("one", 72_000)],
                    [Message.FromMarkup("two", 72_000)],
                ]);
            Assert.Contains("in use", (await RunAsync("cluster", "import", "--postgres", connection)).FailedWith(1));
        }

        Assert.Equal(["Copied 303 events."], (await RunAsync("cluster", "import", "--postgres", connection)).Succeeded().Lines);

        Assert.Equal(
            (await RunAsync("replay", "alice", "--json")).Out,
            (await RunAsync("replay", "alice", "--json", "--postgres", connection)).Out);
        Assert.Contains("already holds", (await RunAsync("cluster", "import", "--postgres", connection)).FailedWith(1));
        await using var grown = EmbersEngine.Start(new() { Postgres = connection });
        (await grown.Player("alice").CloseAsync("hud")).EnsureAccepted();
        await new SearchIndex(grown.Log.Database).CatchUpAsync(Timeout.InfiniteTimeSpan, default);
        var players = await new AudienceLists(grown.Log.Database).NewestAsync(groups: false, "LIC", after: null, 5, default);
        Assert.Equal(["alice"], players.Select(player => player.Id));
        (await RunAsync("prune", "--before", "now", "--yes", "--postgres", connection)).Succeeded();
        Directory.CreateDirectory(_folder["restored"]);
        (await RunAsync("backup", "restored/embers.db", "--postgres", connection)).Succeeded();
        Assert.Contains(
            "two",
            (await RunAsync("screen", "alice", "--at", $"{DateTimeOffset.UtcNow.AddMinutes(90):O}", "--data", "restored")).Out);
        (await grown.Player("alice").EraseAsync()).EnsureAccepted();
        Assert.Empty((await grown.GetScreenAsync("alice")).Messages);
    }

    private static string Json(object value) =>
        Newtonsoft.Json.JsonConvert.SerializeObject(
            value,
            new Newtonsoft.Json.JsonSerializerSettings { TypeNameHandling = Newtonsoft.Json.TypeNameHandling.Objects });

    private Task<CommandResult> RunAsync(params string[] args) => EmbersProcess.RunAsync(_folder.Path, args);

    private sealed record Stowaway(Audience To) : Command(To);
}
