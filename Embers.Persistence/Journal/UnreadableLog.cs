namespace Embers.Persistence;

/// <summary>
/// The last thing that a waking entity is given if its log has a gap or an unreadable event. The entity must write nothing, but
/// can still be erased.
/// </summary>
/// <param name="Reason">What is wrong, for the sender.</param>
/// <param name="LastSequence">The number of the log's last row.</param>
internal sealed record UnreadableLog(string Reason, long LastSequence);
