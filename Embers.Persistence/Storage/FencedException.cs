using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// A write did not follow the last stored event of its log, so none of it was stored. Its writer must read the log again.
/// </summary>
internal sealed class FencedException(string log, long first, long lastStored)
    : EmbersException($"Event {first} of {log} was not stored, since that log ends at event {lastStored}.");
