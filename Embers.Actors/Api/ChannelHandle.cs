using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Sends to one channel of a player or group.</summary>
public sealed class ChannelHandle
{
    private readonly IEmbers _embers;
    private readonly Audience _audience;
    private readonly string _name;

    internal ChannelHandle(IEmbers embers, Audience audience, string name)
    {
        _embers = embers;
        _audience = audience;
        _name = name;
    }

    /// <inheritdoc cref="EnqueueSteps"/>
    public Task<Reply> EnqueueAsync(
        IEnumerable<IEnumerable<QueuedMessage>> steps,
        CancellationToken cancellationToken = default) =>
        _embers.ExecuteAsync(
            new EnqueueSteps(_audience, _name, [.. steps.Select(step => step.ToImmutableArray())]),
            cancellationToken);

    /// <summary>Drops the waiting steps. The current step plays out.</summary>
    public Task<Reply> ClearAsync(CancellationToken cancellationToken = default) =>
        _embers.ExecuteAsync(new ClearQueue(_audience, _name), cancellationToken);

    /// <summary>Drops the waiting steps and closes the current step.</summary>
    public Task<Reply> StopAsync(CancellationToken cancellationToken = default) =>
        _embers.ExecuteAsync(new StopQueue(_audience, _name), cancellationToken);
}
