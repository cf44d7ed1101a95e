using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Hosting.Logging;
using Embers.Text;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Embers.Actors;

/// <summary>
/// The actor system of an engine that was not given one. It is a guest: it prints nothing and never ends the process.
/// </summary>
internal static class OwnSystem
{
    public static ActorSystem Create(Config settings, ILoggerFactory? loggers, ClusterSetup? cluster)
    {
        var config = (cluster?.Fixed.WithFallback(settings) ?? settings).WithFallback(
            ConfigurationFactory.FromResource<EmbersEngine>("system.conf"));
        var setup = ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(config),
            new LoggerFactorySetup(loggers ?? NullLoggerFactory.Instance));
        try
        {
            return ActorSystem.Create(cluster?.Name ?? "embers", cluster?.Tls is { } tls ? setup.And(tls) : setup);
        }
        catch (Exception e) when (cluster is not null)
        {
            throw new EmbersException(
                $"This node cannot listen on {Membership.NameOf(cluster.Self)}: {e.GetBaseException().Message}",
                e);
        }
    }
}
