using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers cluster</c>.</summary>
internal static class ClusterVerbs
{
    public static Verb Create() => new("cluster", "Look at a cluster, or move a log into one.") { Status(), Import() };

    private static Verb Status()
    {
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var locate = new Option<string>("--locate")
        {
            HelpName = "ENTITY",
            Description = "Also say which node has player/ID, group/NAME, or either with /CHANNEL.",
        };
        return new Verb("status", "List the members, whether each is reachable, and its shards.") { json, locate }.Runs(
            async run =>
            {
                using var server = run.ConnectToServer()
                    ?? throw new EmbersException($"No server is running on {run.DataDirectory}. Give --server.");
                var body = await server.GetAsync(
                    $"v1/cluster?locate={Uri.EscapeDataString(run.Get(locate) ?? "")}",
                    "application/json",
                    run.Stopping);
                var status = JsonSerializer.Deserialize<ClusterStatus>(body, JsonSerializerOptions.Web)!;
                if (run.Get(json))
                {
                    run.PrintJson(status);
                    return ExitCode.Done;
                }

                using (var table = new Table(run, "ADDRESS", "STATUS", "REACHABLE", "ROLE", "SHARDS", "AWAKE"))
                {
                    foreach (var (address, state, isReachable, role, shards, entities) in status.Members)
                    {
                        table.Add(address, state, isReachable ? "yes" : "no", role, Count(shards), Count(entities));
                    }
                }

                if (run.Get(locate) is { } entity)
                {
                    run.Print(status.Holder is null ? $"{entity} did not answer." : $"{entity} is on {status.Holder}.");
                }

                return ExitCode.Done;
            });
    }

    private static string Count(int? count) => count?.ToString(CultureInfo.InvariantCulture) ?? "-";

    private static Verb Import()
    {
        var postgres = LogOptions.PostgresOption();
        return new Verb("import", "Copy the data folder's log into an empty PostgreSQL database. Stop its server first.")
        {
            postgres,
        }.Runs(async run =>
        {
            var connection = LogOptions.Postgres(run, postgres)
                ?? throw new UsageException("import needs --postgres CONNECTION, or EMBERS_POSTGRES.");
            long count;
            using (var progress = new ProgressLine(run))
            {
                count = await PostgresImport.RunAsync(
                    run.DataDirectory,
                    connection,
                    done => progress.Show($"Copied {Wording.Count(done / 1000 * 1000, "row")}"),
                    run.Stopping);
            }

            run.Print($"Copied {Wording.Count(count, "event")}.");
            return ExitCode.Done;
        });
    }
}
