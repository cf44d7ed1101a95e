using Embers.Text;

namespace Embers.Actors;

/// <summary>Sends to one player, and reads their screen.</summary>
public sealed class PlayerHandle : AudienceHandle
{
    internal PlayerHandle(IEmbers embers, string id)
        : base(embers, Audience.Player(id))
    {
    }

    /// <summary>Answers a message on this player's screen, for a game that carries input itself.</summary>
    public Task<Reply> AnswerAsync(string id, string? choice = null, CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new AnswerMessage(Audience.Id, id, choice), cancellationToken);

    /// <summary>Answers the very opening that the player saw, so that a late or repeated press cannot answer the next.</summary>
    /// <param name="id">The message's id.</param>
    /// <param name="choice">The id of a choice that is on offer, or null.</param>
    /// <param name="opening">The <see cref="ScreenMessage.Opening"/> that was on the player's screen.</param>
    /// <param name="text">What the player typed, for a message with an input field.</param>
    /// <param name="cancellationToken">Stops the wait for the reply.</param>
    public Task<Reply> AnswerAsync(
        string id, string? choice, long opening, string? text = null, CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new AnswerMessage(Audience.Id, id, choice) { Opening = opening, Text = text }, cancellationToken);

    /// <summary>Shows the rest of a message's text at once, for this player alone.</summary>
    public Task<Reply> CompleteRevealAsync(string id, CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new CompleteReveal(Audience.Id, id), cancellationToken);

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

    /// <inheritdoc cref="IEmbers.FollowAsync"/>
    public IAsyncEnumerable<Screen> FollowAsync(CancellationToken cancellationToken = default) =>
        Engine.FollowAsync(Audience.Id, cancellationToken);
}
