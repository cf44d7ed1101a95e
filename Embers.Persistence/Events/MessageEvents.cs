using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>Replaces whatever was showing under that id. In a channel it takes that message's place in the step.</summary>
internal sealed record MessageOpened(string Id, Message Message, DateTimeOffset? ExpiresAt) : EntityEvent;

internal sealed record MessageUpdated(string Id, Message Message, DateTimeOffset? ExpiresAt, bool TextChanged) : EntityEvent;

/// <summary>Holds only the arguments whose values changed.</summary>
internal sealed record ArgumentsChanged(string Id, ImmutableArray<(string Name, string Value)> Arguments) : EntityEvent
{
    /// <summary>What turns the message's old bytes into its new ones. Format 2 has none.</summary>
    public byte[]? Patch { get; init; }
}

internal sealed record MessageClosed(string Id) : EntityEvent;

/// <summary>Carries the instant at which the message was due to end, however late it was written.</summary>
internal sealed record MessageExpired(string Id) : EntityEvent
{
    /// <summary>The default choice, which the time-out picked.</summary>
    public string? Choice { get; init; }
}

/// <summary>A player answered a message, which closes it. A prompt has no choice.</summary>
internal sealed record MessageAnswered(string Id, string? Choice, string By) : EntityEvent;
