using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Hosting.Logging;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Embers.Actors;

/// <summary>The actor system of an engine that was not given one. It is a guest: it prints nothing and never ends the process.</summary>
internal static class OwnSystem
{
    public static ActorSystem Create(Config settings, ILoggerFactory? loggers)
    {
        var config = settings.WithFallback(ConfigurationFactory.FromResource<EmbersEngine>("system.conf"));
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config), new LoggerFactorySetup(loggers ?? NullLoggerFactory.Instance));
        return ActorSystem.Create("embers", setup);
    }
}
