using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Actors.Tests;

/// <summary>
/// The files in the folders <c>1</c> and <c>2</c> were written by the first release of each format, from
/// <see cref="FormatSamples"/> and <see cref="SecondFormatSamples"/>. Every later release must read them, so they are never
/// written again.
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
                .Where(type => type.IsSubclassOf(typeof(EntityEvent)))
                .Select(type => type.Name)
                .Order(),
            FormatSamples.Events.Concat(SecondFormatSamples.Events).Select(sample => sample.GetType().Name).Distinct().Order());
        Assert.Equal(FormatSamples.Events.Select(EventFormat.Manifest), stored.Select(line => line.Name));
        Assert.Equal(FormatSamples.Events.Select(Json), stored.Select(line => Json(EventFormat.Decode(line.Bytes))));
    }

    [Fact]
    public void Snapshots_are_read_from_their_stored_bytes() =>
        Assert.Equal(
            FormatSamples.States.Select(Json),
            Lines("snapshots.txt").Select(line => Json(SnapshotFormat.Decode(EntityId.Parse(line.Name), line.Bytes))));

    [Fact]
    public void The_events_and_snapshots_of_the_second_format_are_read_from_their_stored_bytes()
    {
        var events = Lines("events.txt", format: 2);
        var snapshots = Lines("snapshots.txt", format: 2);

        Assert.Equal(SecondFormatSamples.Events.Select(EventFormat.Manifest), events.Select(line => line.Name));
        Assert.Equal(SecondFormatSamples.Events.Select(Json), events.Select(line => Json(EventFormat.Decode(line.Bytes))));
        Assert.Equal(
            SecondFormatSamples.States.Select(Json),
            snapshots.Select(line => Json(SnapshotFormat.Decode(EntityId.Parse(line.Name), line.Bytes))));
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
