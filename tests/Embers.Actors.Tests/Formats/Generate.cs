using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using Microsoft.Extensions.Time.Testing;
namespace Embers.Actors.Tests;
public class Generate
{
    [Fact]
    public async Task Write()
    {
        string P(string n) => Repo.File($"tests/Embers.Actors.Tests/Formats/1/{n}");
        File.WriteAllLines(P("events.txt"), FormatSamples.Events.Select(e => $"{EventFormat.Manifest(e)} {Convert.ToHexString(EventFormat.Encode(e))}"));
        File.WriteAllLines(P("snapshots.txt"), FormatSamples.States.Select(e => $"{e.Id} {Convert.ToHexString(SnapshotFormat.Encode(e))}"));
        using var w = new PacketWriter();
        FormatSamples.Greeting.WriteTo(w);
        Screen before = null;
        foreach (var s in FormatSamples.Screens) { ScreenChange.Between(before, s).ForEach(c => c.WriteTo(w)); w.Frame(s.At); before = s; }
        w.Begin(PacketType.Clock).Long(7).Instant(FormatSamples.Noon).End();
        using var t = new PacketWriter(); t.Begin(PacketType.Token).Text("a token").End();
        File.WriteAllLines(P("packets.txt"), [$"from-a-game-server {Convert.ToHexString(PacketCodec.Write(FormatSamples.Packets))}", $"to-a-viewer {Convert.ToHexString(w.Written.Span)}", $"from-a-viewer {Convert.ToHexString(t.Written.Span)}"]);
        using var folder = new Scratch();
        var clock = new FakeTimeProvider(FormatSamples.Noon);
        await using (var e = EmbersEngine.Start(new() { DataDirectory = folder.Path, TimeProvider = clock, Settings = "embers.entities.snapshot-every = 2" }))
        {
            var a = e.Player("alice");
            Message M(string m, Duration? d = null) => Message.FromMarkup(m, d, ("n", "Zoë"));
            async Task Do(Task<Reply> r) { (await r).EnsureAccepted(); clock.Advance(TimeSpan.FromSeconds(1)); await Task.Delay(100); }
            await Do(a.SendAsync("hud", M("<wave>Hi {n}")));
            await Do(a.Channel("talk").EnqueueAsync([[new(M("One", 30), "one"), new(M("<epic>Two", 50), "two")], [new(M("Three", 200), "three")], [new(M("Never", 20), "never")]]));
            await Do(e.Group("raid").Channel("boss").EnqueueAsync([[new(M("Roar", 300), "roar")]]));
            await Do(a.JoinAsync("raid"));
            await Do(a.UpdateAsync("hud", M("<shake>Hurt")));
            await Do(a.Channel("talk").ClearAsync());
            await Do(e.Everyone.SendAsync("news", M("News", 400)));
            await Do(a.CloseAsync("three"));
            await Do(a.LeaveAsync("raid"));
            await Do(a.CloseAllAsync());
            await Do(a.SendAsync("hud", M("<rainbow>Back")));
            await Do(a.Channel("talk").EnqueueAsync([[new(M("Four", 30), "four")], [new(M("Five", 30), "five")]]));
        }
        clock.Advance(TimeSpan.FromSeconds(10));
        File.Delete(P("embers.db"));
        using (var db = Database.OpenForReading(folder.Path)) await Backup.WriteAsync(db, P("embers.db"), null, default);
        using var log = ReplayLog.OpenFolder(folder.Path, clock);
        await using (var f = File.Create(P("export.jsonl"))) await log.ExportAsync("alice", f);
        File.WriteAllLines(P("screens.txt"), await FormatSamples.ScreensAsync(log));
    }
}
