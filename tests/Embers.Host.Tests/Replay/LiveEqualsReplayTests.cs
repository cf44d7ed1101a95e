using Embers.Persistence;
using Embers.Render;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

public class LiveEqualsReplayTests
{
    [Fact]
    public async Task A_live_viewers_draw_lists_are_those_of_the_log_and_of_an_export()
    {
        await using var server = new ServerProcess();
        await server.InitializeAsync();
        var live = new FrameBuilder();
        var recorded = new List<(DateTimeOffset At, string Fingerprint)>();
        Screen newest = null;

        // Frames are taken once the viewer has the change, and nothing more is sent until they are.
        async Task RecordAsync(string texts, params string[] command)
        {
            if (command.Length > 0)
            {
                using var cli = new InProcess();
                (await cli.RunAsync([.. command, "--data", server.Data])).Succeeded();
            }

            await Wait.Until(() =>
                Volatile.Read(ref newest) is { } screen && string.Join(' ', screen.Messages.Select(each => each.Text)) == texts);
            for (var frame = 0; frame < 4; frame++, await Task.Delay(15))
            {
                var at = Schedule.Instant(DateTimeOffset.UtcNow);
                recorded.Add((at, live.Build(newest, at, 640, 480).Fingerprint()));
            }
        }

        async Task WatchAsync(Func<Task> scene)
        {
            using var stop = new CancellationTokenSource();
            using var viewer = new ViewerConnection(server.Url, server.Embers.TokensFor("alice"));
            var running = viewer.RunAsync(screen => Volatile.Write(ref newest, screen), stop.Token);
            await scene();
            await stop.CancelAsync();
            await running.ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            newest = null;
        }

        await WatchAsync(async () =>
        {
            await RecordAsync("hud", "send", "alice", "forever", "<chaotic>hud", "--id", "hud");
            await RecordAsync(
                "hud two", "queue", "alice", "talk", "\"<dur:2>one\" | \"<dur:9999><type speed=30><shake>two\" | \"never\"");
            await RecordAsync("hud two", "queue", "group:raid", "boss", "<dur:9999>[fade in=200]<turb>raid");
            await RecordAsync("hud two raid", "join", "alice", "raid");
            await RecordAsync("new two raid", "update", "alice", "hud", "forever", "<obfuscate reveal><wave>new");
        });
        await server.SendAsync("alice", "<glitch s=0.5><rainbow>away");
        await WatchAsync(async () =>
        {
            await RecordAsync("new two raid away");
            await server.Process.KillAsync();
            await server.RestartAsync();
            await RecordAsync("new two raid away back", "send", "@a", "forever", "<circle>back");
            await RecordAsync("", "closeall", "alice");
            await RecordAsync("end", "send", "group:raid", "forever", "<neon p=1>end");
        });

        (await EmbersProcess.RunAsync(server.Folder.Path, "replay", "alice", "--export", "bug.jsonl")).Succeeded();
        Assert.True(recorded.DistinctBy(frame => frame.Fingerprint).Count() > 30);
        foreach (var open in new Func<ReplayLog>[]
            {
                () => ReplayLog.OpenFolder(server.Data),
                () => ReplayLog.OpenFile(server.Folder["bug.jsonl"]),
            })
        {
            using var log = open();
            var replayed = new FrameBuilder();
            foreach (var (at, fingerprint) in recorded.AsEnumerable().Reverse())
            {
                Assert.Equal(
                    (at, fingerprint),
                    (at, replayed.Build(await log.ScreenAsync("alice", at), at, 640, 480).Fingerprint()));
            }

            Assert.InRange((await log.SessionsAsync("alice")).Count, 2, 3);
        }
    }
}
