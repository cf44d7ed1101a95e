using System.CommandLine;
using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers token</c>.</summary>
internal static class TokenVerb
{
    public static Verb Create()
    {
        var player = new Argument<string>("PLAYER") { Description = "The player's id." };
        var seconds = new Option<int?>("--seconds") { HelpName = "N", Description = "How long it lasts. [default: an hour]" };
        var end = new Option<bool>("--end") { Description = "Make none: end the player's tokens, and close their sockets." };
        var postgres = LogOptions.PostgresOption();
        var verb =
            new Verb("token", "Print a token that opens one player's screen to a viewer.") { player, seconds, end, postgres };
        return verb.Runs(async run =>
        {
            var id = Operands.Player(run.Get(player));
            var lifetime = Lifetime(run.Get(seconds));
            if (!run.Get(end))
            {
                run.Print(await MakeAsync(run, id, lifetime, LogOptions.Postgres(run, postgres)));
            }
            else if (lifetime is null)
            {
                await EndAsync(run, id, LogOptions.Postgres(run, postgres));
            }
            else
            {
                throw new UsageException("--end makes no token, so it takes no --seconds.");
            }

            return ExitCode.Done;
        });
    }

    private static TimeSpan? Lifetime(int? seconds)
    {
        var most = (long)ViewerTokens.LongestLifetime.TotalSeconds;
        if (seconds < 1 || seconds > most)
        {
            throw new UsageException($"--seconds is from 1 to {most}, not {seconds}.");
        }

        return seconds is { } given ? TimeSpan.FromSeconds(given) : null;
    }

    private static async Task<string> MakeAsync(RunContext run, string player, TimeSpan? lifetime, string? postgres)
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
        if (key.Value.StartsWith(NamedKeys.Prefix, StringComparison.Ordinal))
        {
            throw new EmbersException("A named API key cannot sign a token. Give --server, and the server will.");
        }

        var expiresAt = run.Clock.GetUtcNow() + (lifetime ?? run.ReadSettings(ServerSettings.From).TokenLifetime);
        return new ViewerTokens(key).Make(player, expiresAt, await GenerationAsync(run, player, postgres));
    }

    private static async Task<long> GenerationAsync(RunContext run, string player, string? postgres)
    {
        var hasLog = postgres is not null || File.Exists(new DataFolder(run.DataDirectory).DatabaseFile);
        using var database = hasLog ? Database.OpenForReading(run.DataDirectory, postgres) : null;
        return database?.Format == Schema.Format ? await new TokenGenerations(database).OfAsync(player, run.Stopping) : 0;
    }

    private static async Task EndAsync(RunContext run, string player, string? postgres)
    {
        using var server = run.ConnectToServer();
        if (server is not null)
        {
            await server.AskAsync<object>(HttpMethod.Delete, HttpEmbers.RouteOf(player, "tokens"), null, run.Stopping);
        }
        else
        {
            using var database = run.OpenTables(postgres) ?? Database.OpenForReading(run.DataDirectory);
            await new TokenGenerations(database).EndAsync(player);
        }

        run.Note($"The tokens of {player} are ended.");
    }
}
