using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// The engine, whether it runs in this process, in a cluster or across HTTP. Most code starts from
/// <c>Player(id)</c>, <c>Group(name)</c> or <c>Everyone</c>, which stand on these three members.
/// </summary>
public interface IEmbers
{
    /// <summary>
    /// Carries out a command. It gets a key if it has none, and is retried while the engine is unavailable.
    /// Commands to one audience take effect in the order of the calls, whether or not each is awaited.
    /// </summary>
    Task<Reply> ExecuteAsync(Command command, CancellationToken cancellationToken = default);

    /// <summary>What a player sees now or, at another instant, saw or will see if nothing else is sent.</summary>
    /// <exception cref="RefusedException">The id is malformed, or the log cannot be read.</exception>
    Task<Screen> GetScreenAsync(string player, DateTimeOffset? at = null, CancellationToken cancellationToken = default);

    /// <summary>
    /// The player's screen, and then each change. A slow reader skips to the newest. The reader counts as a viewer.
    /// </summary>
    IAsyncEnumerable<Screen> WatchAsync(string player, CancellationToken cancellationToken = default);
}
