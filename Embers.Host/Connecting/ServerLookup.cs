using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>Finds the server that a command should use, and its API key.</summary>
internal static class ServerLookup
{
    extension(RunContext run)
    {
        /// <summary>The URL of <c>--server</c>, or else of the server that runs on the data folder, if one does.</summary>
        public Uri? ServerUrl => run.Server ?? RunningServer.Find(run.DataDirectory);

        /// <summary>A client for that server; null if there is none.</summary>
        public HttpEmbers? ConnectToServer() => run.ServerUrl is { } url
            ? new HttpEmbers(url, KeyFor(run, url)) { GiveUpAfter = EngineSettings.From(run.Settings).Retries.GiveUpAfter }
            : null;
    }

    private static string KeyFor(RunContext run, Uri url)
    {
        if (run.Key is { } given)
        {
            return new ServerKey(given).Value;
        }

        // The folder's key goes to no other machine than this one.
        var isLocal = run.Server is null || url.IsLoopback;
        return isLocal && ServerKey.Find(run.DataDirectory) is { } kept
            ? kept.Value
            : throw new EmbersException($"The server at {url.Authority} needs its key: set EMBERS_KEY, or give --key.");
    }
}
