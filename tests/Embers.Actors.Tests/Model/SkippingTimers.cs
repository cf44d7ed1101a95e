using Microsoft.Extensions.Time.Testing;

namespace Embers.Actors.Tests;

/// <summary>A clock for time-outs and pauses that runs by itself, and that a test can also push on.</summary>
internal sealed class SkippingTimers : IDisposable
{
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(5);

    private readonly Timer _pump;

    public SkippingTimers() => _pump = new Timer(_ => Clock.Advance(Step), null, Step, Step);

    public FakeTimeProvider Clock { get; } = new();

    public void Dispose() => _pump.Dispose();
}
