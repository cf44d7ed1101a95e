// A small OpenTK game with Embers text over its own scene.
//   dotnet run --project examples/OverlayGame -- [--no-overlay] [--freeze]
using Embers.Render;
using Embers.Text;
using OpenTK;
using OpenTK.Graphics;
using OverlayGame;

EffectRegistry.Shared.Register(Heartbeat.Definition);

// A real game gets its screens from a ViewerConnection, or from WatchAsync if the engine runs in its process.
var start = DateTimeOffset.UtcNow;
var screen = new Screen(
    "player",
    start,
    [
        new("title", Message.FromMarkup("[scale 2][offset y=8]<b><color FF7A90><heartbeat a=0.3>The Heart of the Vault"), start),
        new(
            "hint",
            Message.FromMarkup(
                "[anchor BOTTOM_CENTER][bg]<typewriter>It is yours to <click action=take value=heart><u>take</u></click>."),
            start),
    ]);

using var window = new GameWindow(
    960,
    540,
    new GraphicsMode(32, 24),
    "Overlay game",
    GameWindowFlags.Default,
    DisplayDevice.Default,
    3,
    3,
    GraphicsContextFlags.ForwardCompatible);
var scene = new Scene();
using var overlay = new Overlay(new RenderOptions { OnWarning = Console.Error.WriteLine });

window.MouseDown += (_, mouse) =>
{
    if (overlay.Frames.HitTest(mouse.X, mouse.Y)?.Click is { } click)
    {
        Console.WriteLine($"Clicked: {click.Action} {click.Value}");
    }
};

var frames = 0;
window.RenderFrame += (_, _) =>
{
    var now = args.Contains("--freeze") ? start.AddSeconds(2) : DateTimeOffset.UtcNow;
    scene.Draw((float)(now - start).TotalSeconds, window.Width, window.Height);
    if (!args.Contains("--no-overlay"))
    {
        overlay.Draw(screen, now, window.Width, window.Height);
    }

    window.SwapBuffers();
    if (++frames == 10)
    {
        Console.WriteLine("Running.");
    }
};
window.Run();
