using Embers.Actors;
using Embers.Persistence;
using Embers.Render;
using Embers.Testing;
using Embers.Text;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Host.Tests;

public sealed class SqlitePastPackTests : PastPackTests
{
    protected override string Postgres => null;

    [Fact]
    public async Task A_viewer_with_packs_that_the_server_never_had_is_named_in_its_picture_and_its_story()
    {
        using var own = new SmithsPack();
        own.Write("Mit einem Mod", red: 9);
        var frames = new FrameBuilder(new() { Assets = new AssetPacks([own.Path]), Viewer = German.Settings });
        frames.Build(new Screen("bob", default, []), default, German.Width, German.Height);
        await Wait.Until(() => frames.Details.Packs is not null);
        using var viewer = await Server.ViewAsync(Log, "bob", frames.Details);
        await Server.SendAsync("bob", Question, id: "q");

        using var picture = await Server.Http.GetAsync("v1/players/bob/frame.png");
        Assert.Contains("packs that the event log does not have", picture.Headers.GetValues("Embers-Doubt").Single());
        Assert.Contains("packs that the event log does not have", (await RunAsync("why", "bob", "q")).Out);
        var withTheirs = (await RunAsync("why", "bob", "q", "--pack", own.Path)).Out;
        Assert.Contains("Mit einem Mod", withTheirs);
        Assert.DoesNotContain("does not have", withTheirs);
        var reported = (await Server.AskAsync("GET v1/players/bob/sessions")).Is(200)["sessions"][0]["viewers"][0];
        Assert.Equal((own.Version, "2.0.0"), ((string)reported["packs"], (string)reported["release"]));
    }

    [Fact]
    public async Task An_export_of_an_older_release_says_that_it_has_no_packs()
    {
        var export = Repo.File("tests/Embers.Actors.Tests/Formats/2/export.jsonl");

        var drawn = await RunAsync("replay", "alice", "--file", export, "--backend", "cpu", "--out", Server.Cli.Folder["old.png"]);

        Assert.Contains("The event log has no packs of that time", drawn.Error);
    }

    [Fact]
    public async Task Of_several_viewers_the_reader_picks_one()
    {
        using var phone = await Server.ViewAsync(Log, "alice", German);
        using var desktop = await Server.ViewAsync(Log, "alice", new ViewerDetails(800, 450, new()));
        await Server.SendAsync("alice", Question, id: "q");

        Assert.Contains("1: 640x360 in de_de; 2: 800x450 in en_us", (await RunAsync("sessions", "alice")).Out);
        Assert.Contains("Will you help?", (await RunAsync("screen", "alice")).Out);
        Assert.Contains("Wirst du uns helfen?", (await RunAsync("screen", "alice", "--viewer", "1")).Out);
        Assert.Equal(640, Images.Read((await Server.AskAsync("GET v1/players/alice/frame.png?viewer=1")).Body).Width);
        (await Server.AskAsync("GET v1/players/alice/frame.png?viewer=3")).IsProblem(400, "2 viewers of that session had reported");
    }

    [Fact]
    public async Task A_replay_against_other_packs_lists_what_would_change_and_draws_both()
    {
        using var viewer = await Server.ViewAsync(Log, "alice", German);
        await Server.SendAsync("alice", "<lang key=smith.help/>", 20, "words");
        await Server.SendAsync("alice", "A gem: <item id=game:gem/>", 20, "icon");
        await Server.SendAsync("alice", "<lang key=yes/>", 20, "same");
        Clock.Advance(TimeSpan.FromSeconds(5));
        var export = Server.Cli.Folder["bug.jsonl"];
        var pictures = Server.Cli.Folder["changes"];
        await RunAsync("replay", "alice", "--export", export);
        string[] compare = ["replay", "alice", "--file", export, "--against", Pack.Path, "--out", pictures];
        Assert.Contains("Compared 3 pictures: none", (await RunAsync(compare)).Error);

        Pack.Write("Hilfst du mir?", red: 0);
        var result = await Server.Cli.RunAsync(compare);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("\"Wirst du uns helfen?\" now reads \"Hilfst du mir?\"", result.Out);
        Assert.Contains("\"A gem: [game:gem]\" looks different", result.Out);
        Assert.Equal(4, Directory.GetFiles(pictures).Length);
        Assert.True(Images.Count($"{pictures}/002-was.png", 0xFF50A0) > 0 && Images.Count($"{pictures}/002-now.png", 0x0050A0) > 0);
        using var file = ReplayLog.OpenFile(export);
        var changed = await new SeenReplay(file).CompareAsync("alice", new AssetPacks([Pack.Path])).ToListAsync();
        Assert.Equal(["words", "icon"], changed.Select(message => message.Id));
    }

    [Fact]
    public async Task A_viewers_token_gets_no_packs_of_the_past()
    {
        var token = $"Authorization: Bearer {await Server.TokenAsync("alice")}";

        (await Server.AskAsync($"GET v1/assets?packs={Pack.Version}")).Is(200);
        (await Server.AskAsync($"GET v1/assets?packs={Pack.Version}", null, token)).IsProblem(400, "takes an API key");
        (await Server.AskAsync("GET v1/assets?packs=other")).IsProblem(404, "no such version");
    }
}

public sealed class PostgresPastPackTests(PostgresServer postgres) : PastPackTests, IClassFixture<PostgresServer>
{
    protected override string Postgres { get; } = postgres.NewDatabase();
}

/// <summary>The event log keeps each version of the packs, and whatever reads the past uses the version of its time.</summary>
public abstract class PastPackTests : IAsyncLifetime
{
    protected const string Question = "[anchor MIDDLE]<lang key=smith.help/> <item id=game:gem/>";

    protected static readonly ViewerDetails German = new(640, 360, new() { Language = "de_de" });

    protected FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2026, 3, 1, 18, 0, 0, TimeSpan.Zero));

    protected TestServer Server { get; private set; }

    protected ReplayLog Log { get; private set; }

    protected abstract string Postgres { get; }

    private protected SmithsPack Pack { get; } = new();

    private string[] Options => Postgres is null ? [] : ["--postgres", Postgres];

    public async Task InitializeAsync()
    {
        Server = await TestServer.StartAsync(Clock, "", ["--pack", Pack.Path, .. Options]);
        Log = Postgres is null ? ReplayLog.OpenFolder(Server.Data, Clock) : ReplayLog.OpenPostgres(Postgres, Clock);
    }

    public async Task DisposeAsync()
    {
        Log.Dispose();
        await Server.DisposeAsync();
        Pack.Dispose();
    }

    [Fact]
    public async Task A_patch_leaves_the_past_as_it_was_in_the_server_a_backup_and_an_export_until_a_prune_frees_it()
    {
        const string Then = "2026-03-01T18:00:00.000Z";
        using var viewer = await Server.ViewAsync(Log, "alice", German);
        await Server.SendAsync("alice", Question, id: "q");
        var seen = (await Server.AskAsync("GET v1/players/alice/frame.png")).Body;
        var files = await CountFilesAsync();
        Clock.Advance(TimeSpan.FromMinutes(10));
        await Pack.PatchAsync(Log);
        Clock.Advance(TimeSpan.FromMinutes(10));

        var patched = (await Server.AskAsync("GET v1/players/alice/frame.png")).Body;
        Assert.NotEqual(seen, patched);
        Assert.Equal(seen, (await Server.AskAsync($"GET v1/players/alice/frame.png?at={Then}")).Body);
        var folder = Server.Cli.Folder;
        Directory.CreateDirectory(folder["restored"]);
        await RunAsync("backup", folder["restored/embers.db"]);
        await RunAsync("replay", "alice", "--export", folder["bug.jsonl"]);
        string[][] sources = [["--pack", Pack.Path, .. Options], ["--data", folder["restored"]], ["--file", folder["bug.jsonl"]]];
        foreach (var source in sources)
        {
            string[] draw = ["replay", "alice", "--at", Then, "--backend", "cpu", "--out", folder["a.png"]];
            (await Server.Cli.RunAsync([.. draw, .. source])).Succeeded();
            Assert.Equal(seen, File.ReadAllBytes(folder["a.png"]));
        }

        await RunAsync("replay", "alice", "--from", "601s", "--to", "599s", "--fps", "1", "--backend", "cpu", "--out", folder["a.gif"]);
        var clip = Images.Read(File.ReadAllBytes(folder["a.gif"])).Frames;
        Assert.NotEqual(clip[0], clip[^1]);
        Assert.Contains("Until the packs changed, it read \"Wirst du uns helfen?", (await RunAsync("why", "alice", "q")).Out);

        // The files that the patch left alone are kept once.
        Assert.InRange(await CountFilesAsync() - files, 3, 4);
        await RunAsync("prune", "--before", "7m", "--yes");
        Assert.Equal(files, await CountFilesAsync());
        await RunAsync("replay", "alice", "--backend", "cpu", "--out", folder["a.png"]);
        Assert.Equal(patched, File.ReadAllBytes(folder["a.png"]));
    }

    [Fact]
    public async Task A_translated_line_is_found_by_its_words_in_any_language_of_its_time()
    {
        await Server.SendAsync("alice", "Smith:<lang key=smith.help/>", 20, "old");
        await Server.SendAsync("alice", "<lang key=take/>", 20, "nested");
        var greeting = Message.FromMarkup("<lang key=smith.greet/>", 20, ("name", "Zoë"));
        (await Server.Embers.Player("alice").SendAsync("named", greeting)).EnsureAccepted();
        Clock.Advance(TimeSpan.FromMinutes(1));
        await Pack.PatchAsync(Log);
        await Server.SendAsync("alice", Question, 20, "new");

        Assert.Equal("old", await FoundAsync("du uns helf"));
        Assert.Equal("new", await FoundAsync("fremde"));
        Assert.Equal("new old", await FoundAsync("will you help"));
        Assert.Equal("new old", await FoundAsync("smith.help"));
        Assert.Equal("nested", await FoundAsync("rusty"));
        Assert.Equal("named", await FoundAsync("met, zoe"));
        Assert.Equal("", await FoundAsync("traitor"));
        Assert.Contains("Smith:Wirst du uns helfen?", (await RunAsync("search", "helfen")).Out);
    }

    [Fact]
    public async Task A_viewer_that_makes_up_its_packs_spoils_neither_its_story_nor_its_export()
    {
        var ofAFile = PackEdition.HashOf(File.ReadAllBytes($"{Pack.Path}/assets/game/lang/de_de.json"));
        foreach (var packs in new[] { "a\0'b", ofAFile })
        {
            using var viewer = await Server.ViewAsync(Log, "alice", German with { Packs = packs });
            await Server.SendAsync("alice", Question, id: "q");

            Assert.Contains("so the server's packs of that time are used", (await RunAsync("why", "alice", "q")).Out);
            await RunAsync("replay", "alice", "--export", Server.Cli.Folder["bug.jsonl"]);
        }
    }

    [Fact]
    public async Task A_commands_trace_is_in_its_story_and_finds_it()
    {
        const string Trace = "4bf92f3577b34da6a3ce929d0e0e4736";
        var header = $"traceparent: 00-{Trace}-00f067aa0ba902b7-01";
        (await Server.AskAsync("POST v1/players/alice/messages", """{"id":"traced","markup":"Hello"}""", header)).Is(201);
        await Server.SendAsync("alice", "Hello", id: "other");

        Assert.Equal("traced", await FoundAsync(Trace));
        Assert.Contains($"trace {Trace}", (await RunAsync("why", "alice", "traced")).Out);
        Assert.DoesNotContain(Trace, (await RunAsync("why", "alice", "other")).Out);
    }

    [Fact]
    public async Task A_message_that_spans_a_prune_is_found_and_its_story_claims_nothing_about_the_time_before()
    {
        using var viewer = await Server.ViewAsync(Log, "alice", German);
        await Server.SendAsync("alice", "Find the smith", id: "quest");
        await Server.SendAsync("alice", "The smith has gone", 20, "gone");
        Clock.Advance(TimeSpan.FromHours(1));
        Assert.Equal("gone quest", await FoundAsync("smith"));

        await RunAsync("prune", "--before", "10m", "--yes");

        Assert.Equal("quest", await FoundAsync("smith"));
        var story = (await RunAsync("why", "alice", "quest")).Out;
        Assert.Contains("for 10 min 0 s since the start of this log, with a viewer attached throughout", story);
        Assert.DoesNotContain("No viewer was attached", story);
    }

    [Fact]
    public async Task Verify_finds_a_damaged_pack_file_and_damaged_details_and_repair_mends_both()
    {
        using (await Server.ViewAsync(Log, "alice", German))
        {
            await Server.SendAsync("alice", Question, id: "q");
        }

        (await Server.StopAsync()).Succeeded();
        await RunAsync("verify");
        using (var database = Database.OpenForUpkeep(Server.Data, Postgres))
        {
            var gem = PackEdition.HashOf(File.ReadAllBytes($"{Pack.Path}/assets/game/textures/item/gem.png"));
            var stored = await Log.EventsAsync("alice").SingleAsync(each => each.Type == ReplayEventType.ViewerDescribed);
            var bytes = EventFormat.Encode(stored.Change.Event);
            bytes[bytes.AsSpan().IndexOf("de_de"u8) - 1] = 200;
            await database.ChangeHistoryAsync(async connection =>
            {
                await connection.ExecuteAsync("UPDATE embers_files SET content = @p1 WHERE hash = @p0", gem, new byte[] { 1 });
                return await connection.ExecuteAsync(
                    "UPDATE embers_journal SET message = @p1 WHERE persistence_id = 'player/alice' AND sequence_number = @p0",
                    stored.Sequence,
                    bytes);
            });
        }

        var found = await Server.Cli.RunAsync(["verify", .. Options]);

        Assert.Equal(1, found.ExitCode);
        Assert.Contains("assets/game/textures/item/gem.png is missing or damaged", found.Out);
        Assert.Contains("player/alice", found.Out);
        await RunAsync("repair", "--yes");
        Assert.Contains("The event log has no packs of that time", (await RunAsync("why", "alice", "q")).Out);
    }

    protected async Task<CommandResult> RunAsync(params string[] words) => (await Server.Cli.RunAsync([.. words, .. Options])).Succeeded();

    private async Task<string> FoundAsync(string text)
    {
        var page = (await Server.AskAsync($"GET v1/search?text={Uri.EscapeDataString(text)}")).Is(200);
        return string.Join(' ', page["hits"].AsArray().Select(hit => (string)hit["id"]));
    }

    private async Task<long> CountFilesAsync()
    {
        using var database = Database.OpenForReading(Server.Data, Postgres);
        await using var connection = await database.ConnectAsync(default);
        return (long)await connection.ScalarAsync("SELECT count(*) FROM embers_files");
    }
}
