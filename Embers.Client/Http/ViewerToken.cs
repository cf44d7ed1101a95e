namespace Embers.Actors;

/// <summary>A signed pass to one player's screen and nothing else, which is safe to hand to that player's client.</summary>
/// <param name="Token">What the client shows to the server.</param>
/// <param name="ExpiresAt">When it ends, and with it any connection that has not shown a newer one.</param>
public sealed record ViewerToken(string Token, DateTimeOffset ExpiresAt)
{
    /// <summary>Leaves the token out, so that it cannot slip into a log.</summary>
    public override string ToString() => $"A viewer's token until {ExpiresAt:u}";
}
