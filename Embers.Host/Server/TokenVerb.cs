using System.CommandLine;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers token</c>.</summary>
internal static class TokenVerb
{
    public static Verb Create()
    {
        var player = new Argument<string>("PLAYER") { Description = "The player's id." };
        var seconds = new Option<int?>("--seconds") { HelpName = "N", Description = "How long it lasts. [default: an hour]" };
        var verb = new Verb("token", "Print a token that opens one player's screen to a viewer.") { player, seconds };
        return verb.Runs(async run =>
        {
            run.Print(await MakeAsync(run, Operands.Player(run.Get(player)), Lifetime(run.Get(seconds))));
            return ExitCode.Done;
        });
    }

    private static TimeSpan? Lifetime(int? seconds) => seconds is null ? null
        : seconds > 0 && TimeSpan.FromSeconds(seconds.Value) is var time && time <= ViewerTokens.LongestLifetime ? time
        : throw new UsageException($"--seconds is from 1 to {(long)ViewerTokens.LongestLifetime.TotalSeconds}, not {seconds}.");

    private static async Task<string> MakeAsync(RunContext run, string player, TimeSpan? lifetime)
    {
        using var server = run.ConnectToServer();
        if (server is not null)
        {
            return (await server.CreateViewerTokenAsync(player, lifetime, run.Stopping)).Token;
        }

        // A token is only a signature, so it can be made while the server is down.
        var key = (run.Key is { } given ? new ServerKey(given) : ServerKey.Find(run.DataDirectory))
            ?? throw new EmbersException(
                $"There is no key in {run.DataDirectory} to sign with. Start 'embers serve', or set EMBERS_KEY.");
        return new ViewerTokens(key).Make(
            player,
            run.Clock.GetUtcNow() + (lifetime ?? ServerSettings.From(run.Settings).TokenLifetime));
    }
}
