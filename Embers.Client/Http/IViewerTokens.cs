namespace Embers.Actors;

/// <summary>
/// Makes the tokens that players' viewers connect with. <c>AddEmbersClient</c> and <c>AddEmbersServer</c> add it.
/// </summary>
public interface IViewerTokens
{
    /// <summary>Makes a token for a player's client to watch their screen with.</summary>
    /// <param name="player">The player's id.</param>
    /// <param name="lifetime">From one second to 30 days. The default is the server's <c>token-lifetime</c>.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    /// <exception cref="RefusedException">The server refused, or cannot be reached.</exception>
    Task<ViewerToken> CreateViewerTokenAsync(
        string player,
        TimeSpan? lifetime = null,
        CancellationToken cancellationToken = default);
}
