using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Asks for the channels of a player or group. The answer is a <see cref="ChannelList"/> or a refusal.</summary>
public sealed record GetChannels(Audience To) : IRequest;

/// <summary>The channels of a player or group that are not idle, by name.</summary>
public sealed record ChannelList(ImmutableArray<ChannelStatus> Channels);

/// <summary>A channel's state, what shows and what waits.</summary>
/// <param name="Name">The channel's name.</param>
/// <param name="State">Whether its clock runs.</param>
public sealed record ChannelStatus(string Name, ChannelState State)
{
    /// <summary>The messages of the current step. They are hidden unless the channel is playing.</summary>
    public ImmutableArray<ChannelMessage> Showing { get; init; } = [];

    /// <summary>The steps to come, in the order in which they will play. Interrupted steps are among them.</summary>
    public ImmutableArray<ImmutableArray<ChannelMessage>> Waiting { get; init; } = [];
}

/// <summary>One message of a channel's step.</summary>
/// <param name="Id">The message's id.</param>
/// <param name="Text">Its plain text.</param>
/// <param name="ExpiresAt">When it will end, if it is showing and has a duration.</param>
public sealed record ChannelMessage(string Id, string Text, DateTimeOffset? ExpiresAt = null);

/// <summary>Whether a channel's clock runs.</summary>
public enum ChannelState
{
    /// <summary>It has no steps.</summary>
    Idle,

    /// <summary>A step is showing.</summary>
    Playing,

    /// <summary>It was paused, and stands still until it is resumed.</summary>
    Paused,

    /// <summary>Its next step waits for its instant, or for a viewer who is ready.</summary>
    Waiting,
}
