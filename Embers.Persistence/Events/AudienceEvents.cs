using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>Removes the audience's messages and raises its epoch, which voids whatever its channels hold.</summary>
/// <param name="Hidden">What a player's groups were showing, which that player no longer sees.</param>
internal sealed record AllClosed(ImmutableArray<HiddenMessage> Hidden) : EntityEvent
{
    /// <summary>The channels that it made void.</summary>
    public ImmutableArray<string> Channels { get; init; } = [];

    public override ImmutableArray<string> UnlistedChannels() => Channels;
}

/// <summary>
/// One opening of a group's message. It is named outright, as instants cannot order two logs within a millisecond.
/// </summary>
internal sealed record HiddenMessage(EntityId Entity, string Id, long Serial);

/// <summary>
/// Written with the channel's first command, so that the audience's log names every log on its screen.
/// </summary>
internal sealed record ChannelOpened(string Channel) : EntityEvent;

/// <summary>The channel was found to be empty, and is no longer part of the screen.</summary>
internal sealed record ChannelRetired(string Channel) : EntityEvent
{
    public override ImmutableArray<string> UnlistedChannels() => [Channel];
}

/// <summary>Which channels a command reached. It holds the command's idempotency key, even if there were none.</summary>
internal sealed record CommandRouted(ImmutableArray<string> Channels) : EntityEvent;

/// <summary>Which opening of a group's message an answer is passed to. Its retry goes to the same one.</summary>
internal sealed record AnswerRouted(EntityId Entity, long Opening) : EntityEvent;

/// <summary>
/// The player had the rest of a message's text shown at once. It is in their own log, whoever owns the message.
/// </summary>
/// <param name="Entity">The log that holds the message.</param>
/// <param name="Id">The message's id.</param>
/// <param name="Opening">Which opening of that id.</param>
internal sealed record RevealCompleted(EntityId Entity, string Id, long Opening) : EntityEvent;

/// <summary>All that is left of an erased player. Sequence numbers, the epoch and session numbers go on from it.</summary>
internal sealed record PlayerErased : EntityEvent;

internal sealed record GroupJoined(string Group) : EntityEvent;

internal sealed record GroupLeft(string Group) : EntityEvent;

/// <summary>The player's first viewer attached. Sessions are numbered from 1.</summary>
internal sealed record SessionStarted(int Number) : EntityEvent;

/// <summary>A viewer said how it draws the screen. That holds until the next such event, or the next session.</summary>
internal sealed record ViewerDescribed(ViewerDetails Details) : EntityEvent;

/// <summary>The player's last viewer left.</summary>
/// <param name="Number">The session's number.</param>
/// <param name="LastSeen">Set if the viewer did not say goodbye: it left between then and this event.</param>
internal sealed record SessionEnded(int Number, DateTimeOffset? LastSeen = null) : EntityEvent
{
    /// <summary>With <see cref="LastSeen"/>: true if the viewer's link died, and false if the server did.</summary>
    public bool IsLinkLost { get; init; }
}
