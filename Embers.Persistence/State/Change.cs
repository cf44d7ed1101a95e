namespace Embers.Persistence;

/// <summary>One event, with the state of its log on either side.</summary>
/// <param name="Before">The state before it.</param>
/// <param name="Event">What happened.</param>
/// <param name="After">The state after it, which has its sequence number.</param>
/// <param name="IsWritten">False if it has fallen due and its entity has not been awake to write it.</param>
internal readonly record struct Change(EntityState Before, EntityEvent Event, EntityState After, bool IsWritten)
{
    /// <summary>What the event did to each message, in order. Each read works it out again.</summary>
    public List<Turn> Turns
    {
        get
        {
            List<Turn> turns = [];
            Before.Apply(Event, turns);
            return turns;
        }
    }
}
