using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Sends to one channel of a player or group.</summary>
public sealed class ChannelHandle
{
    private readonly IEmbers _embers;
    private readonly Audience _audience;
    private readonly string _name;
    private readonly string? _label;

    internal ChannelHandle(IEmbers embers, Audience audience, string name, string? label = null)
    {
        _embers = embers;
        _audience = audience;
        _name = name;
        _label = label;
    }

    /// <inheritdoc cref="EnqueueSteps"/>
    public Task<Reply> EnqueueAsync(
        IEnumerable<IEnumerable<QueuedMessage>> steps,
        CancellationToken cancellationToken = default) =>
        _embers.ExecuteAsync(Enqueue(steps, new StepOptions()), cancellationToken);

    /// <summary>Queues steps that interrupt or replace others, wait for a viewer, or keep to a window of time.</summary>
    public Task<Reply> EnqueueAsync(
        IEnumerable<IEnumerable<QueuedMessage>> steps,
        StepOptions options,
        string? key = null,
        CancellationToken cancellationToken = default) =>
        _embers.ExecuteAsync(Enqueue(steps, options) with { Key = key }, cancellationToken);

    /// <inheritdoc cref="QueueMode.Interrupt"/>
    public Task<Reply> InterruptAsync(
        IEnumerable<IEnumerable<QueuedMessage>> steps,
        CancellationToken cancellationToken = default) =>
        _embers.ExecuteAsync(Enqueue(steps, new StepOptions { Mode = QueueMode.Interrupt }), cancellationToken);

    /// <inheritdoc cref="QueueMode.Replace"/>
    public Task<Reply> ReplaceAsync(
        IEnumerable<IEnumerable<QueuedMessage>> steps,
        CancellationToken cancellationToken = default) =>
        _embers.ExecuteAsync(Enqueue(steps, new StepOptions { Mode = QueueMode.Replace }), cancellationToken);

    /// <summary>Queues a message and waits until it is answered or ends in another way, through restarts of the server.</summary>
    /// <param name="message">A message with choices or a prompt.</param>
    /// <param name="id">The id to show it under. Null gets a new id.</param>
    /// <param name="key">An idempotency key. A repeat with it, within its window, waits for the first asking.</param>
    /// <param name="options">When and how the message plays. With none it is appended.</param>
    /// <param name="cancellationToken">Stops the wait. The message stays.</param>
    /// <exception cref="RefusedException">The message was refused.</exception>
    public Task<Outcome> AskAsync(
        Message message,
        string? id = null,
        string? key = null,
        StepOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Waiting.AskAsync(_embers, Question(message, id, Waiting.Plain(), options) with { Key = key }, cancellationToken);

    /// <inheritdoc cref="AudienceHandle.AskOnceAsync"/>
    public Task<Outcome> AskOnceAsync(
        string id,
        Message message,
        StepOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Waiting.AskAsync(_embers, Question(message, id, Waiting.Once(), options), cancellationToken);

    /// <inheritdoc cref="AudienceHandle.AskAgainAsync"/>
    public Task<Outcome> AskAgainAsync(
        string id,
        Message message,
        StepOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Waiting.AskAsync(_embers, Question(message, id, Waiting.Again(), options), cancellationToken);

    /// <inheritdoc cref="IEmbers.GetCheckpointAsync"/>
    public Task<Checkpoint?> GetCheckpointAsync(CancellationToken cancellationToken = default) =>
        _embers.GetCheckpointAsync(_audience, _name, cancellationToken);

    /// <inheritdoc cref="DeleteCheckpoint"/>
    public Task<Reply> DeleteCheckpointAsync(CancellationToken cancellationToken = default) =>
        _embers.ExecuteAsync(new DeleteCheckpoint(_audience, _name), cancellationToken);

    /// <inheritdoc cref="PauseChannel"/>
    public Task<Reply> PauseAsync(CancellationToken cancellationToken = default) =>
        _embers.ExecuteAsync(new PauseChannel(_audience, _name), cancellationToken);

    /// <inheritdoc cref="ResumeChannel"/>
    public Task<Reply> ResumeAsync(CancellationToken cancellationToken = default) =>
        _embers.ExecuteAsync(new ResumeChannel(_audience, _name), cancellationToken);

    /// <summary>The channel's state, what shows and what waits.</summary>
    public async Task<ChannelStatus> GetStatusAsync(CancellationToken cancellationToken = default)
    {
        var channels = await _embers.GetChannelsAsync(_audience, cancellationToken).ConfigureAwait(false);
        return channels.FirstOrDefault(channel => channel.Name == _name) ?? new ChannelStatus(_name, ChannelState.Idle);
    }

    /// <summary>Drops the waiting steps. The current step plays out.</summary>
    public Task<Reply> ClearAsync(CancellationToken cancellationToken = default) =>
        _embers.ExecuteAsync(new ClearQueue(_audience, _name), cancellationToken);

    /// <summary>Drops the waiting steps and closes the current step.</summary>
    public Task<Reply> StopAsync(CancellationToken cancellationToken = default) =>
        _embers.ExecuteAsync(new StopQueue(_audience, _name), cancellationToken);

    private EnqueueSteps Question(Message message, string? id, AskTerms terms, StepOptions? options) =>
        Enqueue([[new QueuedMessage(message, id) { Ask = terms }]], options ?? new StepOptions());

    private QueuedMessage Labelled(QueuedMessage queued) => queued is { Label: null } ? queued with { Label = _label } : queued;

    private IEnumerable<IEnumerable<QueuedMessage>> Labelled(IEnumerable<IEnumerable<QueuedMessage>> steps) =>
        _label is null ? steps : steps.Select(step => step.Select(Labelled));

    private EnqueueSteps Enqueue(IEnumerable<IEnumerable<QueuedMessage>> steps, StepOptions options) =>
        new(_audience, _name, [.. Labelled(steps).Select(step => step.ToImmutableArray())])
        {
            Mode = options.Mode,
            WhileWatched = options.WhileWatched,
            NotBefore = options.NotBefore,
            NotAfter = options.NotAfter,
            Checkpoint = options.Checkpoint,
            AfterCheckpoint = options.AfterCheckpoint,
        };
}
