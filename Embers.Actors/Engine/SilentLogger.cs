using Akka.Event;

namespace Embers.Actors;

/// <summary>
/// Stands in for Akka's standard output. Whatever <c>stdout-loglevel</c> says, Akka prints there the entries that its
/// logger has not reached when the system stops, and that stream belongs to the host.
/// </summary>
internal sealed class SilentLogger : MinimalLogger
{
    protected override void Log(object message)
    {
    }
}
