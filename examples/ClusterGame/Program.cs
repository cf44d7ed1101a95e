// A game server that has an actor system of its own joins an Embers cluster, and sends it plain records.
//   scripts/cluster start
//   dotnet run --project examples/ClusterGame -- 127.0.0.1:4060 127.0.0.1:4051
using Akka.Actor;
using Akka.Hosting;
using Embers.Actors;
using Embers.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

var builder = Host.CreateEmptyApplicationBuilder(null);
builder.Services.AddAkka("embers", akka => akka
    .ConfigureLoggers(loggers => loggers.LogLevel = Akka.Event.LogLevel.WarningLevel)
    .WithEmbersProxy(new ClusterOptions(args[0], args[1..]), Environment.GetEnvironmentVariable("EMBERS_SETTINGS")));
using var host = builder.Build();
await host.StartAsync();

// An actor message is sent once. With a key, sending it again after a timeout is safe.
var embers = await host.Services.GetRequiredService<ActorRegistry>().GetAsync<EmbersGateway>();
var message = Message.FromMarkup("<wave>Greetings from {game}!", Duration.FromTicks(2400), ("game", "the game's own actors"));
var reply = await embers.Ask<Reply>(
    new OpenMessage(Audience.Player("alice"), message) { Key = Guid.NewGuid().ToString() },
    TimeSpan.FromSeconds(60));
var screen = await embers.Ask<Screen>(new GetScreen("alice"), TimeSpan.FromSeconds(60));
Console.WriteLine($"alice sees: {screen.Messages.Single(shown => shown.Id == reply.EnsureAccepted().Id).Text}");

await host.StopAsync();
