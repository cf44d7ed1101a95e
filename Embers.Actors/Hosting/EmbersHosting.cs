using Akka.Actor;
using Akka.Hosting;
using Embers.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Embers.Actors;

/// <summary>Adds the engine to a host, or to a game's own actor system.</summary>
public static class EmbersHosting
{
    /// <summary>Registers <see cref="IEmbers"/>, which starts and stops with the host, in an actor system of its own.</summary>
    public static IServiceCollection AddEmbers(this IServiceCollection services, Action<EmbersOptions>? configure = null) =>
        services
            .AddSingleton(provider =>
            {
                var options = new EmbersOptions
                {
                    LoggerFactory = provider.GetService<ILoggerFactory>(),
                    TimeProvider = provider.GetService<TimeProvider>() ?? TimeProvider.System,
                };
                configure?.Invoke(options);
                return options;
            })
            .AddSingleton(provider =>
            {
                var options = provider.GetRequiredService<EmbersOptions>();
                return EmbersEngine.Start(options, options.StartCancellation);
            })
            .AddSingleton<IEmbers>(provider => provider.GetRequiredService<EmbersEngine>())
            .AddHostedService<EngineLifetime>();

    /// <summary>
    /// Runs the engine in this actor system, and registers the actor that takes commands as <see cref="EmbersGateway"/>.
    /// </summary>
    public static AkkaConfigurationBuilder WithEmbers(
        this AkkaConfigurationBuilder builder,
        Action<EmbersOptions>? configure = null)
    {
        var options = new EmbersOptions();
        configure?.Invoke(options);
        return builder.WithActors(
            (system, registry) => registry.Register<EmbersGateway>(EmbersEngine.StartIn(system, options).Gateway));
    }

    /// <summary>
    /// Makes this actor system a member of an Embers cluster that holds no shards, and registers the actor that takes commands as
    /// <see cref="EmbersGateway"/>. It sets up remoting and clustering itself, and the system must have the cluster's name.
    /// </summary>
    /// <param name="builder">The game's actor system.</param>
    /// <param name="cluster">This process's address, and the seeds.</param>
    /// <param name="settings">HOCON, for TLS and limits, as in <see cref="EmbersOptions.Settings"/>.</param>
    public static AkkaConfigurationBuilder WithEmbersProxy(
        this AkkaConfigurationBuilder builder,
        ClusterOptions cluster,
        string? settings = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(cluster);
        var config = SettingsReader.Parse(settings).WithFallback(ClusterSetup.Defaults);
        var setup = ClusterSetup.OfProxy(cluster, config);
        var limits = EngineSettings.From(config).Limits;
        return (setup.Tls is null ? builder : builder.AddSetup(setup.Tls))
            .WithActorRefProvider(ProviderSelection.Cluster.Instance)
            .AddHocon(setup.Fixed, HoconAddMode.Prepend)
            .AddHocon(config, HoconAddMode.Append)
            .WithActors(async (system, registry) =>
            {
                if (system.Name != setup.Name)
                {
                    throw new EmbersException(
                        $"This actor system is named '{system.Name}', and embers.cluster.name is '{setup.Name}'. "
                        + "They must be the same.");
                }

                var membership = new Membership(system, setup, TimeProvider.System);
                var region = membership.StartProxy();
                Func<IRequest, Refused?> check = request => Validation.Check(request, limits);
                registry.Register<EmbersGateway>(system.ActorOf(Props.Create(() => new GatewayActor(region, check)), "embers"));
                await membership.JoinAsync(CancellationToken.None).ConfigureAwait(false);
            });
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
