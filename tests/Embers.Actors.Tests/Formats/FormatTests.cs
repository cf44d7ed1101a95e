using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Actors.Tests;

/// <summary>
/// The files in the folders <c>1</c> to <c>3</c> were written by the first release of each format, from its samples.
/// Every later release must read them, so they are never written again.
/// </summary>
public sealed class FormatTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_kind_of_event_is_read_from_its_stored_bytes()
    {
        var stored = Lines("events.txt");

        Assert.Equal(
            typeof(EntityEvent)
                .Assembly.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(EntityEvent)) && !type.IsAbstract)
                .Select(type => type.Name)
                .Order(),
            FormatSamples.Events.Concat(SecondFormatSamples.Events).Concat(ThirdFormatSamples.Events)
                .Select(sample => sample.GetType().Name).Distinct().Order());
        Assert.Equal(FormatSamples.Events.Select(each => EncodedEvent.Of(each).Manifest), stored.Select(line => line.Name));
        Assert.Equal(FormatSamples.Events.Select(Json), stored.Select(line => Json(EventFormat.Decode(line.Bytes))));
    }

    [Fact]
    public void Snapshots_are_read_from_their_stored_bytes() =>
        Assert.Equal(
            FormatSamples.States.Select(Json),
            Lines("snapshots.txt").Select(line => Json(SnapshotFormat.Decode(EntityId.Parse(line.Name), line.Bytes))));

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void The_events_and_snapshots_of_a_later_format_are_read_from_their_stored_bytes(int format)
    {
        var samples = format == 2 ? SecondFormatSamples.Events : ThirdFormatSamples.Events;
        var states = format == 2 ? SecondFormatSamples.States : ThirdFormatSamples.States;
        var events = Lines("events.txt", format);
        var snapshots = Lines("snapshots.txt", format);

        Assert.Equal(samples.Select(each => EncodedEvent.Of(each).Manifest), events.Select(line => line.Name));
        Assert.Equal(samples.Select(Json), events.Select(line => Json(EventFormat.Decode(line.Bytes))));
        Assert.Equal(states.Select(Json), snapshots.Select(line => Json(SnapshotFormat.Decode(EntityId.Parse(line.Name), line.Bytes))));
    }

    [Fact]
    public void Packets_are_read_from_their_stored_bytes()
    {
        var stored = Lines("packets.txt").ToDictionary();

        Assert.Equal(FormatSamples.Packets.Select(Json), PacketCodec.Read(stored["from-a-game-server"]).Select(Json));
        var decoder = new ScreenDecoder("alice");
        var screens = new List<Screen>();
        var types = new HashSet<PacketType>();
        for (var packet = new PacketReader(stored["to-a-viewer"]); packet.MoveNext(); types.Add(packet.Type))
        {
            screens.AddRange(decoder.Apply(packet) is { } screen ? [screen] : []);
            Assert.True(packet.Type != PacketType.Greeting || Greeting.Read(packet) == FormatSamples.Greeting);
            Assert.True(
                packet.Type != PacketType.Clock || (packet.Long("echo"), packet.Instant("time")) == (7, FormatSamples.Noon));
        }

        Assert.Equal(FormatSamples.Screens.Select(Json), screens.Select(Json));
        Assert.Equal(7, types.Count);
        var token = new PacketReader(stored["from-a-viewer"]);
        Assert.Equal((true, PacketType.Token, "a token"), (token.MoveNext(), token.Type, token.Text("token")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task The_stored_database_and_export_give_the_stored_screens_and_the_log_goes_on(int format)
    {
        File.Copy(PathOf("embers.db", format), _folder["embers.db"]);
        var expected = File.ReadAllLines(PathOf("screens.txt", format));
        await using var embers = EmbersEngine.Start(
            new() { DataDirectory = _folder.Path, TimeProvider = new FakeTimeProvider(FormatSamples.Noon.AddDays(1)) });
        using var database = ReplayLog.OpenFolder(_folder.Path);
        using var export = ReplayLog.OpenFile(PathOf("export.jsonl", format));

        Assert.Equal(expected, await FormatSamples.ScreensAsync(database));
        Assert.Equal(expected, await FormatSamples.ScreensAsync(export));
        Assert.True(expected.Select(line => line.Split(' ', 2)[1]).Distinct().Count() > 8);
        (await embers.Player("alice").UpdateAsync("hud", Message.FromMarkup("Later"))).EnsureAccepted();
        Assert.Contains((await embers.GetScreenAsync("alice")).Messages, shown => shown.Text == "Later");
    }

    [Fact]
    public async Task The_stored_database_of_the_second_format_has_its_answers_in_outcomes_and_the_feed()
    {
        File.Copy(PathOf("embers.db", format: 2), _folder["embers.db"]);
        await using var embers = EmbersEngine.Start(
            new() { DataDirectory = _folder.Path, TimeProvider = new FakeTimeProvider(FormatSamples.Noon.AddDays(1)) });

        var outcome = await embers.Player("alice").GetOutcomeAsync("help");
        var answers = await embers.ReadFeedAsync(new() { Types = [FeedEventType.Answered] });

        Assert.Equal((Ending.Answered, "yes", FormatSamples.Noon.AddSeconds(9)), (outcome.Ending, outcome.Choice, outcome.At));
        Assert.Equal([("help", "yes"), ("vote", "go")], answers.Events.Select(each => (each.Id, each.Choice)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task The_outcomes_of_an_older_format_are_the_same_before_and_after_the_ledger_has_read_them(int format)
    {
        File.Copy(PathOf("embers.db", format), _folder["embers.db"]);
        await using var embers = EmbersEngine.Start(
            new() { DataDirectory = _folder.Path, TimeProvider = new FakeTimeProvider(FormatSamples.Noon.AddDays(1)) });
        using var replay = ReplayLog.OpenFolder(_folder.Path);
        var sent = await replay.EventsAsync("alice").Where(each => each.Group is null).SelectMany(each => each.Messages)
            .Select(message => message.Id).Distinct().ToListAsync();
        Task<Outcome[]> OutcomesAsync() => Task.WhenAll(sent.Select(id => embers.Player("alice").GetOutcomeAsync(id)));

        var before = await OutcomesAsync();
        await Ledger.CatchUpAsync(embers.Log.Database, default);

        Assert.Equal(before, await OutcomesAsync());
        Assert.True(before.Count(outcome => outcome.State == MessageState.Ended) > 2);
    }

    [Fact]
    public async Task A_question_that_was_answered_in_the_second_format_is_not_asked_again()
    {
        File.Copy(PathOf("embers.db", format: 2), _folder["embers.db"]);
        await using var embers = EmbersEngine.Start(
            new() { DataDirectory = _folder.Path, TimeProvider = new FakeTimeProvider(FormatSamples.Noon.AddDays(1)) });
        using var replay = ReplayLog.OpenFolder(_folder.Path);
        var asked = (await replay.WhyAsync("alice", "help")).Message;

        var same = await embers.Player("alice").AskOnceAsync("help", asked).WaitAsync(Wait.Limit);
        var other = await Assert.ThrowsAsync<RefusedException>(() => embers.Player("alice").AskOnceAsync("help", Rig.Say("Else?")));

        Assert.Equal(("yes", RefusalReason.QuestionChanged, same), (same.Choice, other.Refusal.Reason, other.Refusal.Outcome));
    }

    private static string PathOf(string name, int format = 1) => Repo.File($"tests/Embers.Actors.Tests/Formats/{format}/{name}");

    private static (string Name, byte[] Bytes)[] Lines(string name, int format = 1) =>
        [
            .. File.ReadLines(PathOf(name, format))
                .Select(line => line.Split(' '))
                .Select(words => (words[0], Convert.FromHexString(words[1]))),
        ];

    private static string Json(object value) =>
        Newtonsoft.Json.JsonConvert.SerializeObject(
            value,
            new Newtonsoft.Json.JsonSerializerSettings { TypeNameHandling = Newtonsoft.Json.TypeNameHandling.Objects });
}
