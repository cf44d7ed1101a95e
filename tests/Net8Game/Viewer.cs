// scripts/try-packages builds this for .NET 8 with the package Embers.Drawing. It draws Sender's question and answers it:
//   Viewer URL KEY MESSAGE_ID
using Embers.Actors;
using Embers.Render;
using Embers.Text;

var url = new Uri(args[0]);
using var quit = new CancellationTokenSource(TimeSpan.FromMinutes(2));
using var embers = new HttpEmbers(url, args[1]);
using var viewer = new ViewerConnection(url, async stop => (await embers.CreateViewerTokenAsync("bob", null, stop)).Token);
var first = new TaskCompletionSource<Screen>(TaskCreationOptions.RunContinuationsAsynchronously);
_ = viewer.RunAsync(newest => first.TrySetResult(newest), quit.Token);
var screen = await first.Task.WaitAsync(quit.Token);

using var pictures = new PictureRenderer(backend: Backend.Cpu);
var form = new PictureOptions { Width = 320, Height = 240 };
var blank = pictures.Png(new Screen("bob", screen.At, []), screen.At, form);
var isDrawn = pictures.Png(screen, screen.At, form).Length > blank.Length + 500;

// Choices take input once they have shown for a moment.
var frames = new FrameBuilder();
frames.Input.Sent += viewer.Send;
frames.Build(screen, screen.At, form.Width, form.Height);
frames.Build(screen, screen.At.AddSeconds(1), form.Width, form.Height);
frames.Input.Confirm();
var outcome = await embers.Player("bob").WhenEndedAsync(args[2], quit.Token);
Console.WriteLine($".NET {Environment.Version.Major} drew: {isDrawn}, answered: {outcome.Choice}");
