using Embers.Actors;
using Embers.Persistence;
using Embers.Render;
using Embers.Testing;
using Embers.Text;
using Microsoft.Extensions.Time.Testing;
using RaidHud;
using Bounds = Embers.Render.Bounds;

namespace Embers.Host.Tests;

/// <summary>A real server, a viewer on its socket, and a replay of its database, by one clock.</summary>
public sealed class LiveHudTests
{
    private static readonly DateTimeOffset Start = new(2041, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly RenderOptions RaidPack = new() { Assets = new([Repo.File("examples/RaidHud/pack")]) };

    private readonly FakeTimeProvider _clock = new(Start);
    private readonly List<(DateTimeOffset At, string Fingerprint)> _drawn = [];

    [Fact]
    public async Task A_replay_draws_what_the_player_saw_once_their_input_was_confirmed()
    {
        await using var server = await TestServer.StartAsync(_clock);
        List<string> events = [];
        await using var viewer = new LiveViewer(server, "alice", new() { OnEvent = (_, id) => events.Add(id) });
        await viewer.ConnectAsync();
        var smith = server.Embers.Player("alice").Channel("smith");
        const string Typed = "[bg][width 200]<typewriter speed=100><event id=a/>Will you <event id=b/>help me?<event id=c/>";
        var question = Message.FromMarkup(Typed + "<br><choice yes>Yes</choice><br><choice no>No</choice>");
        await smith.EnqueueAsync([[new(question, "ask")], [new(Message.FromMarkup("Go well.<prompt/>"), "bye")]]);
        await viewer.SeesAsync(screen => screen.Messages is [{ Id: "ask" }]);
        Play(viewer, 0.1, 0.3);

        await smith.InterruptAsync([[new(Message.FromMarkup("Look out!", 20))]]);
        await viewer.SeesAsync(screen => screen.Messages is [{ Text: "Look out!" }]);
        Play(viewer, 0.5);
        _clock.Advance(TimeSpan.FromSeconds(0.5));
        await viewer.SeesAsync(screen => screen.Messages is [{ Id: "ask" }]);
        Play(viewer, 0.1);

        viewer.Frames.Input.Confirm();
        await viewer.SeesAsync(screen => screen.Messages is [{ RevealCompletedAt: not null }]);
        Play(viewer, 0.1, 0.2);

        viewer.Frames.Input.Down();
        viewer.Frames.Input.Confirm();
        await viewer.SeesAsync(screen => screen.Messages is [{ Id: "bye" }]);
        Play(viewer, 0.1, 0.3);

        viewer.Frames.Input.PointerPress(0, 0);
        await viewer.SeesAsync(screen => screen.Messages.IsEmpty);
        Play(viewer, 0.1);

        Assert.Equal("no", (await server.Embers.Player("alice").GetOutcomeAsync("ask")).Choice);
        Assert.Equal(["a", "b", "c"], events);
        await AssertReplayedAsync(server, null);
    }

    [Fact]
    public async Task A_viewer_says_when_it_is_ready_and_sends_a_press_from_before_it_connected()
    {
        await using var server = await TestServer.StartAsync(_clock);
        var alice = server.Embers.Player("alice");
        var whileWatched = new StepOptions { WhileWatched = true };
        await alice.Channel("tutorial").EnqueueAsync([[new(Message.FromMarkup("Jump", 20))]], whileWatched);
        await alice.SendAsync("q", Message.FromMarkup("<choice a>A"));
        var asked = Assert.Single((await alice.GetScreenAsync()).Messages);
        await using var viewer = new LiveViewer(server, "alice");

        viewer.Connection.IsReady = false;
        viewer.Connection.Send(new AnswerInput("q", asked.Opening, "a"));
        await viewer.ConnectAsync();
        await viewer.SeesAsync(screen => screen.Messages.IsEmpty);
        _clock.Advance(TimeSpan.FromSeconds(5));
        viewer.Connection.IsReady = true;
        await viewer.SeesAsync(screen => screen.Messages is [{ Text: "Jump" }]);

        Assert.Equal("a", (await alice.GetOutcomeAsync("q")).Choice);
        Assert.Equal(Start.AddSeconds(6), viewer.Screen.Messages[0].ExpiresAt);
    }

    [Fact]
    public async Task The_raids_HUD_overlaps_nowhere_replays_exactly_and_its_timer_writes_nothing()
    {
        await using var server = await TestServer.StartAsync(_clock);
        var alice = server.Embers.Player("alice");
        var raid = new Raid(server.Embers.Group("raid"));
        await alice.JoinAsync("raid");
        await using var viewer = new LiveViewer(server, "alice", RaidPack);
        await viewer.ConnectAsync();
        await raid.StartAsync();
        List<(Screen Screen, DateTimeOffset At)> moments = [];
        for (var moment = 1; moment <= 14; moment++)
        {
            await raid.FightAsync(moment);
            var expected = (await alice.GetScreenAsync()).Messages;
            await viewer.SeesAsync(screen => screen.Messages.SequenceEqual(expected));
            moments.Add((viewer.Screen, _clock.GetUtcNow().AddSeconds(0.12)));
            moments.Add((viewer.Screen, _clock.GetUtcNow().AddSeconds(0.3)));
            Play(viewer, 0.12, 0.18, 0.1);
            _clock.Advance(TimeSpan.FromSeconds(0.01));
        }

        _clock.Advance(TimeSpan.FromSeconds(10));
        await viewer.SeesAsync(screen => screen.Messages.Length == 2);
        var quietFrom = _clock.GetUtcNow();
        Play(viewer, 1, 1, 600, 1, 500);

        using var log = ReplayLog.OpenFolder(server.Data, _clock);
        var written = await log.EventsAsync("alice").ToListAsync();
        Assert.DoesNotContain(written, each => each.At > quietFrom);
        Assert.Equal(5, _drawn.TakeLast(5).DistinctBy(frame => frame.Fingerprint).Count());
        await AssertReplayedAsync(server, RaidPack);
        AssertNothingOverlaps(moments);
    }

    private static void AssertNothingOverlaps(List<(Screen Screen, DateTimeOffset At)> moments)
    {
        var frames = new FrameBuilder(RaidPack with { OnWarning = Assert.Fail });
        foreach (var language in new[] { "en_us", "ar_sa", "th_th" })
        {
            foreach (var scale in new[] { 0.75f, 1, 1.25f, 1.5f, 2 })
            {
                frames.Viewer = new() { Language = language, TextScale = scale };
                foreach (var (width, height) in new[] { (1280, 720), (1920, 1080) })
                {
                    var counts = moments.ConvertAll(moment => CountPanels(frames.Build(moment.Screen, moment.At, width, height)));

                    // The boss, the timer, three kills and three toasts.
                    Assert.Equal(8, counts[^1]);
                }
            }
        }
    }

    /// <summary>Checks that no two panels overlap, and that every glyph is on one.</summary>
    private static int CountPanels(DrawList list)
    {
        Bounds[] Of(QuadKind kind) =>
        [
            .. list.Batches.ToArray().Where(batch => batch.Kind == kind)
                .SelectMany(batch => list.Quads.Slice(batch.Start, batch.Count).ToArray(), (_, quad) => quad.Bounds).Distinct(),
        ];
        static bool Holds(Bounds outer, Bounds inner) => outer.Union(inner) == outer;

        var boxes = Of(QuadKind.Box);
        Bounds[] panels = [.. boxes.Where(box => !boxes.Any(other => other != box && Holds(other, box)))];
        Assert.All(panels, panel => Assert.Single(panels, other => other.Overlaps(panel)));
        Assert.All(Of(QuadKind.Field), glyph => Assert.Contains(panels, panel => Holds(panel.Grow(1), glyph)));
        return panels.Length;
    }

    /// <summary>Moves the clock on by each step, and draws a frame there.</summary>
    private void Play(LiveViewer viewer, params double[] steps)
    {
        foreach (var seconds in steps)
        {
            _clock.Advance(TimeSpan.FromMilliseconds(Math.Round(seconds * 1000) - 1));
            _drawn.Add((_clock.GetUtcNow(), viewer.Draw(_clock.GetUtcNow())));

            // What the test does next must come after this frame in the log.
            _clock.Advance(TimeSpan.FromMilliseconds(1));
        }
    }

    private async Task AssertReplayedAsync(ServerUnderTest server, RenderOptions options)
    {
        using var log = ReplayLog.OpenFolder(server.Data, _clock);
        var replay = new FrameBuilder(options);
        foreach (var (at, fingerprint) in _drawn)
        {
            Assert.Equal((at, fingerprint), (at, replay.Build(await log.ScreenAsync("alice", at), at, 1280, 720).Fingerprint()));
        }
    }
}
