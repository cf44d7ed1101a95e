using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

internal sealed partial class RunContext
{
    /// <summary>What a request may hold, by the user's settings.</summary>
    public Limits Limits => field ??= EngineSettings.From(Settings).Limits;

    /// <summary>The URL of <c>--server</c>, or else of the server that runs on the data folder, if one does.</summary>
    public Uri? ServerUrl => Server ?? RunningServer.Find(DataDirectory);

    /// <summary>
    /// A client for <c>--server</c>, or else for the server that runs on the data folder; null if there is neither.
    /// </summary>
    public HttpEmbers? ConnectToServer() => ServerUrl is { } url
        ? new HttpEmbers(url, KeyFor(url)) { GiveUpAfter = EngineSettings.From(Settings).Retries.GiveUpAfter }
        : null;

    // The folder's key goes to no other machine than this one.
    private string KeyFor(Uri url) =>
        (Key is { } given ? new ServerKey(given) : Server is null || url.IsLoopback ? ServerKey.Find(DataDirectory) : null)?.Value
        ?? throw new EmbersException($"The server at {url.Authority} needs its key: set EMBERS_KEY, or give --key.");
}
