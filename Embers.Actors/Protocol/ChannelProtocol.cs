using System.Collections.Immutable;

namespace Embers.Actors;

// What senders, audiences and channels say to each other. In a cluster these cross between nodes.

/// <summary>Commands to one audience. It carries them out in order, and stops after the first that leaves no receipt.</summary>
/// <remarks>Otherwise a retry of the batch would run that command again, after those that followed it.</remarks>
internal sealed record CommandBatch(ImmutableArray<Command> Commands);

/// <summary>The replies to the first commands of a <see cref="CommandBatch"/>: one or more.</summary>
internal sealed record BatchReply(ImmutableArray<Reply> Replies);

/// <summary>A command on its way from an audience to its channel, with the audience's epoch and instant.</summary>
internal sealed record ChannelCommand(Command Command, int Epoch, DateTimeOffset At)
{
    /// <summary>When that epoch began.</summary>
    public DateTimeOffset? ClosedAllAt { get; init; }

    /// <summary>Asks for <see cref="ChannelReply.MessageIds"/>.</summary>
    public bool WantsIds { get; init; }
}

/// <summary>A channel's answer to a command that it has accepted.</summary>
/// <param name="Accepted">The reply for the sender.</param>
/// <param name="HasReceipt">False if there was nothing to write.</param>
internal sealed record ChannelReply(Accepted Accepted, bool HasReceipt)
{
    /// <summary>The ids of all the messages that the channel now holds, if they were asked for.</summary>
    public ImmutableArray<string> MessageIds { get; init; } = [];
}

/// <summary>
/// Tells a channel of a close-all, so that it writes the end of what it held. Screens do not depend on its arriving. It is
/// answered with <see cref="Woken"/>.
/// </summary>
internal sealed record RaiseEpoch(int Epoch, DateTimeOffset At);
