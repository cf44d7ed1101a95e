using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Actors;

// In a cluster these messages, except Sleep, cross between nodes.

/// <summary>Commands to one audience. It carries them out in order, and stops after a keyed one that leaves no receipt.</summary>
/// <remarks>Otherwise a retry of the batch would run that command again, after those that followed it.</remarks>
internal sealed record CommandBatch(ImmutableArray<Command> Commands) : IRequest
{
    public Audience To => Commands[0].To;
}

/// <summary>The replies to the first commands of a <see cref="CommandBatch"/>: one or more.</summary>
internal sealed record BatchReply(ImmutableArray<Reply> Replies);

/// <summary>A request that the engine makes of itself. It does not count towards the limits on waiting commands.</summary>
internal abstract record EngineRequest(Audience To) : IRequest;

/// <summary>
/// Makes an audience write whatever has fallen due, also in a channel that it no longer lists. The answer is <see cref="Woken"/>.
/// </summary>
internal record Wake(Audience To, string? Channel = null) : EngineRequest(To);

/// <summary>
/// A <see cref="Wake"/> that first gives one log its right instants. The clock was slow between two of its readings, and has now
/// leapt to the right time.
/// </summary>
internal sealed record RestoreInstants(Audience To, string? Channel, SlowSpell Spell) : Wake(To, Channel);

/// <summary>What a slow clock read when it went back and when it leapt forwards, and how far it leapt.</summary>
internal sealed record SlowSpell(DateTimeOffset From, DateTimeOffset To, TimeSpan Leap);

/// <summary>Is answered with <see cref="Woken"/> when a message with this id ends, or when the audience's actor stops.</summary>
internal sealed record AwaitEnding(Audience To, string Id, long Sending) : EngineRequest(To);

/// <summary>A <see cref="Wake"/> that ends the group's votes in which every member who is left has voted.</summary>
internal sealed record Recount(Audience To) : Wake(To);

/// <summary>Closes or drops one sending of a message, for its label. It is accepted too if that has already ended.</summary>
internal sealed record TakeBack(Audience To, string Id, long Sending) : Command(To);

/// <param name="NextDue">When the log next has something to write.</param>
internal sealed record Woken(DateTimeOffset? NextDue);

/// <summary>Makes an audience finish what it has taken, and then leave memory with its channels.</summary>
internal sealed record Sleep;
