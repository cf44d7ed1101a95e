using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Sends to one player or group.</summary>
public class AudienceHandle
{
    private readonly string? _label;

    internal AudienceHandle(IEmbers embers, Audience audience, string? label = null)
    {
        _label = label;
        Engine = embers;
        Audience = audience;
    }

    /// <summary>The player or group.</summary>
    public Audience Audience { get; }

    private protected IEmbers Engine { get; }

    /// <summary>A named queue of steps. Channels never wait for each other or for direct messages.</summary>
    public ChannelHandle Channel(string name) => new(Engine, Audience, name, _label);

    /// <summary>A handle that gives this label to what it and its channels send, to count it and take it back by.</summary>
    public AudienceHandle WithLabel(string label) => new(Engine, Audience, label);

    /// <summary>Shows a message under a new id, which the reply holds.</summary>
    public Task<Reply> SendAsync(Message message, CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(Open(message, id: null), cancellationToken);

    /// <summary>Shows a message under this id, replacing any that is showing under it.</summary>
    public Task<Reply> SendAsync(string id, Message message, CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(Open(message, id), cancellationToken);

    /// <summary>Shows a message and waits until it is answered or ends in another way, through restarts of the server.</summary>
    /// <param name="message">A message with choices or a prompt.</param>
    /// <param name="id">The id to show it under. Null gets a new id.</param>
    /// <param name="key">An idempotency key. A repeat with it, within its window, waits for the first asking.</param>
    /// <param name="cancellationToken">Stops the wait. The message stays.</param>
    /// <exception cref="RefusedException">The message was refused.</exception>
    public Task<Outcome> AskAsync(
        Message message,
        string? id = null,
        string? key = null,
        CancellationToken cancellationToken = default) =>
        Waiting.AskAsync(Engine, Open(message, id) with { Key = key, Ask = Waiting.Plain() }, cancellationToken);

    /// <summary>
    /// Asks, unless this question has been sent under this id before, and waits for its end. So a game server that has restarted
    /// can run its conversation again from the top. A question that was closed or dropped is asked again.
    /// </summary>
    /// <exception cref="RefusedException">
    /// The message was refused. With <see cref="RefusalReason.QuestionChanged"/>, the id is that of another question.
    /// </exception>
    public Task<Outcome> AskOnceAsync(string id, Message message, CancellationToken cancellationToken = default) =>
        Waiting.AskAsync(Engine, Open(message, id) with { Ask = Waiting.Once() }, cancellationToken);

    /// <summary>As <see cref="AskOnceAsync"/>, but if the id is that of another question, this one takes its place.</summary>
    /// <exception cref="RefusedException">The message was refused.</exception>
    public Task<Outcome> AskAgainAsync(string id, Message message, CancellationToken cancellationToken = default) =>
        Waiting.AskAsync(Engine, Open(message, id) with { Ask = Waiting.Again() }, cancellationToken);

    /// <summary>
    /// Waits until the message with this id has ended, through restarts of the server. It may have ended before.
    /// </summary>
    /// <exception cref="RefusedException">No such message is in the event log.</exception>
    public Task<Outcome> WhenEndedAsync(string id, CancellationToken cancellationToken = default) =>
        WhenEndedAsync(id, sending: null, cancellationToken);

    /// <summary>The same for one sending of the id, which a reply or an outcome names.</summary>
    /// <exception cref="RefusedException">No such message is in the event log.</exception>
    public Task<Outcome> WhenEndedAsync(string id, string? sending, CancellationToken cancellationToken = default) =>
        Waiting.WhenEndedAsync(Engine, new GetOutcome(Audience, id) { Sending = sending }, cancellationToken);

    /// <summary>Where the newest message with this id stands now.</summary>
    /// <exception cref="RefusedException">No such message is in the event log.</exception>
    public Task<Outcome> GetOutcomeAsync(string id, CancellationToken cancellationToken = default) =>
        GetOutcomeAsync(id, sending: null, cancellationToken);

    /// <summary>Where one sending of an id stands now.</summary>
    /// <exception cref="RefusedException">No such message is in the event log.</exception>
    public Task<Outcome> GetOutcomeAsync(string id, string? sending, CancellationToken cancellationToken = default) =>
        Engine.GetOutcomeAsync(new GetOutcome(Audience, id) { Sending = sending }, TimeSpan.Zero, cancellationToken);

    /// <inheritdoc cref="IEmbers.GetChannelsAsync"/>
    public Task<ImmutableArray<ChannelStatus>> GetChannelsAsync(CancellationToken cancellationToken = default) =>
        Engine.GetChannelsAsync(Audience, cancellationToken);

    /// <summary>The feed's events about this player or group, after a cursor or <see cref="FeedQuery.Now"/>.</summary>
    /// <exception cref="RefusedException">The cursor is malformed or pruned.</exception>
    public IAsyncEnumerable<FeedEvent> SubscribeAsync(string? cursor, CancellationToken cancellationToken = default)
    {
        var query = Audience.IsGroup ? new FeedQuery { Group = Audience.Id } : new FeedQuery { Player = Audience.Id };
        return Engine.SubscribeAsync(query with { After = cursor }, cancellationToken);
    }

    /// <inheritdoc cref="ChangeArguments"/>
    public Task<Reply> ChangeArgumentsAsync(
        string id,
        IEnumerable<(string Name, string Value)> args,
        CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new ChangeArguments(Audience, id, [.. args]), cancellationToken);

    /// <inheritdoc cref="UpdateMessage"/>
    public Task<Reply> UpdateAsync(string id, Message message, CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new UpdateMessage(Audience, id, message), cancellationToken);

    /// <inheritdoc cref="CloseMessage"/>
    public Task<Reply> CloseAsync(string id, CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new CloseMessage(Audience, id), cancellationToken);

    /// <inheritdoc cref="CloseAllMessages"/>
    public Task<Reply> CloseAllAsync(CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new CloseAllMessages(Audience), cancellationToken);

    /// <summary>Drops the waiting steps of every channel. The current steps play out.</summary>
    public Task<Reply> ClearQueuesAsync(CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new ClearQueue(Audience), cancellationToken);

    /// <summary>Drops the waiting steps and closes the current step of every channel.</summary>
    public Task<Reply> StopQueuesAsync(CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new StopQueue(Audience), cancellationToken);

    private OpenMessage Open(Message message, string? id) => new(Audience, message, id) { Label = _label };
}
