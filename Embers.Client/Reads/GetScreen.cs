using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Asks for a player's screen, after the sender's earlier commands to them. The answer is a Screen or a <see cref="Refused"/>.
/// </summary>
/// <param name="Player">The player's id.</param>
/// <param name="At">An instant, past or to come. Null is now.</param>
public sealed record GetScreen(string Player, DateTimeOffset? At = null) : IRequest
{
    Audience IRequest.To => Audience.Player(Player);
}
