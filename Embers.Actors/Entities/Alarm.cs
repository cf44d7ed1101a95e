using Akka.Actor;

namespace Embers.Actors;

/// <summary>
/// Nudges an actor at an instant of the engine's clock. It may ring early or late: the log holds the real deadlines.
/// </summary>
internal sealed class Alarm(TimeProvider clock, IActorRef actor) : IDisposable
{
    private static readonly TimeSpan Longest = TimeSpan.FromDays(1);
    private static readonly TimeSpan Overdue = TimeSpan.FromSeconds(1);

    private readonly ITimer _timer = clock.CreateTimer(Ring, actor, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    private DateTimeOffset _setFor = DateTimeOffset.MaxValue;

    /// <summary>Makes sure that it rings no later than the earliest of these.</summary>
    public void RingBy(DateTimeOffset now, params ReadOnlySpan<DateTimeOffset?> instants)
    {
        if (now - _setFor > Overdue)
        {
            // The clock has jumped past the instant, and the timer has not.
            Clear();
        }

        var before = _setFor;
        foreach (var instant in instants)
        {
            _setFor = instant < _setFor ? instant.Value : _setFor;
        }

        // A timer counts from the moment at which it is set, so it is set again if the clock has jumped meanwhile.
        for (var isSet = _setFor == before; !isSet;)
        {
            var from = clock.GetUtcNow();
            var wait = Math.Clamp(Math.Ceiling((_setFor - from).TotalMilliseconds), 0, Longest.TotalMilliseconds);
            _timer.Change(TimeSpan.FromMilliseconds(wait), Timeout.InfiniteTimeSpan);
            isSet = wait == 0 || clock.GetUtcNow() - from < TimeSpan.FromMilliseconds(1);
        }
    }

    /// <summary>To be called on <see cref="Rang"/>.</summary>
    public void Clear() => _setFor = DateTimeOffset.MaxValue;

    public void Dispose() => _timer.Dispose();

    private static void Ring(object? actor) => ((IActorRef)actor!).Tell(new Rang(), ActorRefs.NoSender);

    internal sealed record Rang : INoSerializationVerificationNeeded, Akka.Event.IDeadLetterSuppression;
}
