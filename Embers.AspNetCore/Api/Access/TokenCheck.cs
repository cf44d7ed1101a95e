using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>Says whether a viewer's token holds just now. It asks the database, so every node gives the same answer.</summary>
internal sealed class TokenCheck(ViewerTokens tokens, TokenGenerations generations, TimeProvider clock)
{
    public const string NotSigned = "This is not a viewer's token that this server signed.";
    public const string Expired = "The token has expired.";
    public const string Ended = "The token has been ended.";

    /// <summary>Gives what the token grants, or else why it is refused.</summary>
    public async Task<(ViewerGrant? Grant, string Cause)> CheckAsync(string token, CancellationToken cancellationToken)
    {
        if (tokens.Read(token) is not { } grant)
        {
            return (null, NotSigned);
        }

        if (grant.ExpiresAt <= clock.GetUtcNow())
        {
            return (null, Expired);
        }

        return await IsEndedAsync(grant, cancellationToken) ? (null, Ended) : (grant, "");
    }

    public async Task<bool> IsEndedAsync(ViewerGrant grant, CancellationToken cancellationToken) =>
        grant.Generation < await generations.OfAsync(grant.Player, cancellationToken);
}
