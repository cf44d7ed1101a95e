namespace Embers.Actors;

/// <summary>An engine or a client that measures its time-outs and its pauses between attempts by a given provider.</summary>
internal interface IHasTimers
{
    TimeProvider Timers { get; }

    static TimeProvider Of(object embers) => (embers as IHasTimers)?.Timers ?? TimeProvider.System;
}
