using Embers.Text;

namespace Embers.Actors;

/// <summary>Asks where the newest message with an id stands. The answer is an <see cref="Outcome"/> or a refusal.</summary>
/// <param name="To">The player or group that it was sent to.</param>
/// <param name="Id">The message's id.</param>
public sealed record GetOutcome(Audience To, string Id) : IRequest
{
    /// <summary>Asks about this sending of the id, and not the newest.</summary>
    public string? Sending { get; init; }
}
