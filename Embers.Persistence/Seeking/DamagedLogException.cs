using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// One log has a gap, or something that cannot be read. Trying again does not help, and other logs are unharmed.
/// </summary>
internal sealed class DamagedLogException(EntityId log, string message) : EmbersException(message)
{
    public EntityId Log { get; } = log;
}
