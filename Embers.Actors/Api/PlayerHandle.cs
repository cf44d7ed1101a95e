using Embers.Text;

namespace Embers.Actors;

/// <summary>Sends to one player, and reads their screen.</summary>
public sealed class PlayerHandle : AudienceHandle
{
    internal PlayerHandle(IEmbers embers, string id)
        : base(embers, Audience.Player(id))
    {
    }

    /// <inheritdoc cref="JoinGroup"/>
    public Task<Reply> JoinAsync(string group, CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new JoinGroup(Audience.Id, group), cancellationToken);

    /// <inheritdoc cref="LeaveGroup"/>
    public Task<Reply> LeaveAsync(string group, CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new LeaveGroup(Audience.Id, group), cancellationToken);

    /// <inheritdoc cref="ErasePlayer"/>
    public Task<Reply> EraseAsync(CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new ErasePlayer(Audience.Id), cancellationToken);

    /// <inheritdoc cref="IEmbers.GetScreenAsync"/>
    public Task<Screen> GetScreenAsync(DateTimeOffset? at = null, CancellationToken cancellationToken = default) =>
        Engine.GetScreenAsync(Audience.Id, at, cancellationToken);

    /// <inheritdoc cref="IEmbers.WatchAsync"/>
    public IAsyncEnumerable<Screen> WatchAsync(CancellationToken cancellationToken = default) =>
        Engine.WatchAsync(Audience.Id, cancellationToken);
}
