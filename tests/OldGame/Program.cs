// A game that was written for release 1.0. It prints what it sees, and the compatibility tests compare that.
//   OldGame embedded DATA | OldGame remote URL KEY | OldGame fill DATA EVENTS
using Akka.Actor;
using Embers.Actors;
using Embers.Persistence;
using Embers.Render;
using Embers.Text;
using OldGame;

if (args is ["fill", var folder, var events])
{
    await LongPast.WriteAsync(folder, int.Parse(events, System.Globalization.CultureInfo.InvariantCulture));
    return;
}

if (args is ["remote", var url, var key])
{
    using var remote = new HttpEmbers(new Uri(url), key);
    await Quest.PlayAsync(remote);
    await ViewAsync(remote, new Uri(url));
    return;
}

await using (var engine = await EmbersEngine.StartAsync(new EmbersOptions { DataDirectory = args[1] }))
{
    await Quest.PlayAsync(engine);
    var told = new OpenMessage(Audience.Player("alice"), Message.FromMarkup("Told"), "told") { Source = "an actor" };
    var (to, _, id) = told;
    var reply = await engine.Gateway.Ask<Reply>(told);
    Console.WriteLine($"actor: {reply.GetType().Name} {id} {to == Audience.Player("alice")}");
}

using var log = ReplayLog.OpenFolder(args[1]);
var screen = await log.ScreenAsync("alice");
Console.WriteLine($"replay: {Quest.Texts(screen)}");
using var pictures = new PictureRenderer(backend: Backend.Cpu);
Console.WriteLine($"picture: {pictures.Png(screen, screen.At, new PictureOptions { Width = 320, Height = 240 }).Length > 1000}");

static async Task ViewAsync(HttpEmbers remote, Uri url)
{
    using var quit = new CancellationTokenSource();
    using var viewer = new ViewerConnection(url, async stop => (await remote.CreateViewerTokenAsync("alice", null, stop)).Token);
    var first = new TaskCompletionSource<Screen>(TaskCreationOptions.RunContinuationsAsynchronously);
    var viewing = viewer.RunAsync(newest => first.TrySetResult(newest), quit.Token);
    await await Task.WhenAny(first.Task, viewing);
    var shown = await first.Task;
    var list = new FrameBuilder().Build(shown, viewer.Clock.GetUtcNow(), 640, 480);
    Console.WriteLine($"viewer: {Quest.Texts(shown)}, drawn: {list.Quads.Length > 0}");
    await quit.CancelAsync();
}
