// A raid's HUD in a window: a boss bar, a 20-minute timer, a kill feed and pickup toasts.
//   dotnet run --project examples/RaidHud -- [en_us | ar_sa | th_th] [TEXT-SCALE] [FILE.png]
// With a file, it draws one moment of the fight there, and opens no window.
using System.Globalization;
using Embers.Actors;
using Embers.Render;
using Embers.Text;
using RaidHud;

var render = new RenderOptions
{
    Assets = new AssetPacks([Path.Combine(AppContext.BaseDirectory, "pack")]),
    Viewer = new()
    {
        Language = args.ElementAtOrDefault(0) ?? "en_us",
        TextScale = float.Parse(args.ElementAtOrDefault(1) ?? "1", CultureInfo.InvariantCulture),
    },
};

var data = Directory.CreateTempSubdirectory("embers-raid");
await using (var embers = await EmbersEngine.StartAsync(new() { DataDirectory = data.FullName }))
{
    var alice = embers.Player("alice");
    var raid = new Raid(embers.Group("raid"));
    await alice.JoinAsync("raid");
    await raid.StartAsync();
    await (args is [_, _, var file] ? DrawAsync(alice, raid, file) : PlayAsync(alice, raid));
}

data.Delete(recursive: true);

async Task DrawAsync(PlayerHandle player, Raid raid, string file)
{
    for (var moment = 30; moment <= 38; moment++)
    {
        await raid.FightAsync(moment);
    }

    var screen = await player.GetScreenAsync();
    using var renderer = new PictureRenderer(render);
    await File.WriteAllBytesAsync(file, renderer.Png(screen, screen.At.AddSeconds(1), new() { Backdrop = Backdrop.Dusk }));
}

async Task PlayAsync(PlayerHandle player, Raid raid)
{
    await using var window = await ScreenWindow.OpenAsync(new() { Title = "Raid", Render = render });
    using var over = new CancellationTokenSource();
    var watching = Task.Run(async () =>
    {
        await foreach (var screen in player.WatchAsync(over.Token))
        {
            window.Show(screen);
        }
    });

    for (var moment = 1; moment <= 100 && !window.Closed.IsCompleted; moment++)
    {
        await Task.Delay(TimeSpan.FromSeconds(0.6));
        await raid.FightAsync(moment);
    }

    await over.CancelAsync();
    await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
