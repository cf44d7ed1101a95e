namespace Embers.Actors;

/// <summary>When an audience that nobody watches leaves memory.</summary>
internal sealed class Bedtime
{
    // An audience that was woken only to write what fell due leaves after this.
    private static readonly TimeSpan ShortStay = TimeSpan.FromSeconds(5);

    private readonly TimeSpan _sleepAfter;

    public Bedtime(Node node)
    {
        _sleepAfter = node.Settings.SleepAfter;
        At = node.Now + (_sleepAfter < ShortStay ? _sleepAfter : ShortStay);
    }

    public DateTimeOffset At { get; private set; }

    /// <summary>Set once the parent holds new requests back, so that the actor may stop without losing any.</summary>
    public bool MayStop { get; set; }

    public void PutOff(DateTimeOffset now) => At = now + _sleepAfter;

    /// <summary>Whether it has come, or lies too far ahead because the clock has gone back. It is then put off.</summary>
    public bool HasCome(DateTimeOffset now)
    {
        var hasCome = now >= At;
        if (hasCome || At - now > _sleepAfter)
        {
            PutOff(now);
        }

        return hasCome;
    }
}
