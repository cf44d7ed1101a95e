using Embers.Text;

namespace Embers.Actors;

/// <summary>Sends to one player or group.</summary>
public class AudienceHandle
{
    internal AudienceHandle(IEmbers embers, Audience audience)
    {
        Engine = embers;
        Audience = audience;
    }

    /// <summary>The player or group.</summary>
    public Audience Audience { get; }

    private protected IEmbers Engine { get; }

    /// <summary>A named queue of steps. Channels never wait for each other or for direct messages.</summary>
    public ChannelHandle Channel(string name) => new(Engine, Audience, name);

    /// <summary>Shows a message under a new id, which the reply holds.</summary>
    public Task<Reply> SendAsync(Message message, CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new OpenMessage(Audience, message), cancellationToken);

    /// <summary>Shows a message under this id, replacing any that is showing under it.</summary>
    public Task<Reply> SendAsync(string id, Message message, CancellationToken cancellationToken = default) =>
        Engine.ExecuteAsync(new OpenMessage(Audience, message, id), cancellationToken);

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
}
