using Akka.Actor;
using Akka.Dispatch;
using Akka.Event;
using Akka.Hosting.Logging;
using Microsoft.Extensions.Logging;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace Embers.Actors;

/// <summary>
/// Passes Akka's entries on under the name of the class that wrote them, so that levels and rules can tell them apart.
/// Akka.Hosting's logger gives them all one name, and repeats the level and the time in the text.
/// </summary>
internal sealed class AkkaLogger : UntypedActor, IRequiresMessageQueue<ILoggerMessageQueueSemantics>
{
    private readonly ILoggerFactory _loggers = Context.System.Settings.Setup.Get<LoggerFactorySetup>().Value.LoggerFactory;

    protected override void OnReceive(object message)
    {
        if (message is InitializeLogger)
        {
            Sender.Tell(new LoggerInitialized());
        }
        else if (message is LogEvent entry)
        {
            var level = entry switch
            {
                Error => LogLevel.Error,
                Warning => LogLevel.Warning,
                Info => LogLevel.Information,
                _ => LogLevel.Debug,
            };
            var name = entry.LogClass == typeof(DummyClassForStringSources) ? null : entry.LogClass?.FullName;
            _loggers.CreateLogger(name ?? "Akka").Log(level, entry.Cause, "{Message}", entry.Message);
        }
    }
}
