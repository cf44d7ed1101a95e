using Akka.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Embers.Actors;

/// <summary>Adds the engine to a host, or to a game's own actor system.</summary>
public static class EmbersHosting
{
    /// <summary>Registers <see cref="IEmbers"/>, which starts and stops with the host, in an actor system of its own.</summary>
    public static IServiceCollection AddEmbers(this IServiceCollection services, Action<EmbersOptions>? configure = null) => services
        .AddSingleton(provider =>
        {
            var options = new EmbersOptions
            {
                LoggerFactory = provider.GetService<ILoggerFactory>(),
                TimeProvider = provider.GetService<TimeProvider>() ?? TimeProvider.System,
            };
            configure?.Invoke(options);
            return EmbersEngine.Start(options);
        })
        .AddSingleton<IEmbers>(provider => provider.GetRequiredService<EmbersEngine>())
        .AddHostedService<EngineLifetime>();

    /// <summary>Runs the engine in this actor system, and registers the actor that takes commands as <see cref="EmbersGateway"/>.</summary>
    public static AkkaConfigurationBuilder WithEmbers(this AkkaConfigurationBuilder builder, Action<EmbersOptions>? configure = null)
    {
        var options = new EmbersOptions();
        configure?.Invoke(options);
        return builder.WithActors((system, registry) => registry.Register<EmbersGateway>(EmbersEngine.StartIn(system, options).Gateway));
    }

    /// <summary>Stops the engine last, after the services that send to it, whatever the order in which they were added.</summary>
    private sealed class EngineLifetime(EmbersEngine engine) : IHostedLifecycleService
    {
        public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StoppedAsync(CancellationToken cancellationToken) => engine.DisposeAsync().AsTask();
    }
}
