using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>One of the six packets that a game server sends.</summary>
internal abstract record Packet;

/// <summary>A null id gets a new one.</summary>
internal sealed record OpenMessagePacket(string? Id, Message Message) : Packet;

internal sealed record UpdateMessagePacket(string Id, Message Message) : Packet;

internal sealed record CloseMessagePacket(string Id) : Packet;

internal sealed record CloseAllMessagesPacket : Packet;

internal sealed record OpenQueuePacket(string Channel, ImmutableArray<ImmutableArray<(string? Id, Message Message)>> Steps)
    : Packet;

/// <summary>A null channel means close all.</summary>
internal sealed record ClearQueuePacket(string? Channel) : Packet;
