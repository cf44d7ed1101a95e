using System.Data.Common;
using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Makes viewers' tokens, for the route and for a game that has the server in its own process.</summary>
internal sealed class TokenMaker(ViewerTokens tokens, TokenGenerations generations, ServerSettings settings, TimeProvider clock)
    : IViewerTokens
{
    public async Task<ViewerToken> CreateViewerTokenAsync(
        string player, TimeSpan? lifetime = null, CancellationToken cancellationToken = default)
    {
        var problem = lifetime <= TimeSpan.Zero || lifetime > ViewerTokens.LongestLifetime
            ? $"A token lasts from one second to {ViewerTokens.LongestLifetime.Days} days."
            : Ids.Problem("player id", player);
        if (problem is not null)
        {
            throw new RefusedException(new Refused(RefusalReason.Invalid, problem));
        }

        try
        {
            var end = Schedule.Instant(clock.GetUtcNow() + (lifetime ?? settings.TokenLifetime));
            var generation = await generations.OfAsync(player, cancellationToken);
            return new ViewerToken(tokens.Make(player, end, generation), end);
        }
        catch (DbException e)
        {
            throw new RefusedException(Refusals.Unavailable(e));
        }
    }
}
