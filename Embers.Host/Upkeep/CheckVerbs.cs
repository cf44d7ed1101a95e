using System.CommandLine;
using System.Data.Common;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers verify</c> and <c>embers repair</c>.</summary>
internal static class CheckVerbs
{
    private const int MostListed = 200;

    public static Verb Verify()
    {
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var postgres = LogOptions.PostgresOption();
        return new Verb("verify", "Check the event log for gaps, unreadable events or packs, wrong snapshots and future instants.")
        {
            json,
            postgres,
        }.Runs(async run =>
        {
            UpkeepVerbs.RequireLocal(run, "verify");
            var found = await CheckAsync(run, LogOptions.Postgres(run, postgres));
            if (run.Get(json))
            {
                var faults = found.Listed
                    .Select(fault => new { Kind = $"{fault.Kind}", fault.Log, fault.Sequence, fault.Detail });
                run.PrintJson(new { found.Logs, found.Events, FaultCount = found.Count, Faults = faults });
            }
            else
            {
                Print(run, found);
            }

            return found.Count == 0 ? ExitCode.Done : throw new EmbersException($"The event log is damaged. {Remedy(found)}");
        });
    }

    public static Verb Repair()
    {
        var yes = Confirmation.YesOption();
        var postgres = LogOptions.PostgresOption();
        return new Verb("repair", "Mend what verify finds, and keep what is taken out. Stop the servers first.")
        {
            yes,
            postgres,
        }.Runs(async run =>
        {
            UpkeepVerbs.RequireLocal(run, "repair");
            var connection = LogOptions.Postgres(run, postgres);
            var found = await CheckAsync(run, connection);
            Print(run, found);
            if (found.Kinds.Contains(FaultKind.BadFile))
            {
                throw new EmbersException($"Nothing was changed. {Remedy(found)}");
            }

            if (found.Count > 0)
            {
                var upgrade = found.Format < Schema.Format ? $" The database is first upgraded to format {Schema.Format}." : "";
                run.Confirm(
                    yes,
                    $"Mend them? What is taken out is kept in the table embers_salvage.{upgrade}",
                    "Nothing was changed.");
                await MendAsync(run, connection, found);
            }
            else if (found.IsUnscrubbed)
            {
                using var database = OpenAlone(run, connection);
                database.FinishScrubbing();
                run.Print("Rewrote the file without what has been erased.");
            }

            return ExitCode.Done;
        });
    }

    private static async Task MendAsync(RunContext run, string? connection, Findings found)
    {
        using var database = OpenAlone(run, connection);
        var repairer = new Repairer(database, Schedule.Instant(run.Clock.GetUtcNow()));
        if (found.Kinds.Contains(FaultKind.BadIndex))
        {
            await repairer.RebuildIndexAsync();
            found = await CheckAsync(run, connection);
        }

        if (found.Kinds.Contains(FaultKind.BeyondFeed))
        {
            await FeedReach.RelistAsync(database);
            run.Print("The feed will now give the events that it missed, after all the others.");
        }

        if (found.Kinds.Contains(FaultKind.BadPack))
        {
            await new StoredPacks(database).MendAsync();
            run.Print("Forgot the damaged versions of the packs. A server that starts with one of them stores it again.");
        }

        using (var progress = new ProgressLine(run))
        {
            foreach (var (index, log) in found.DamagedLogs.Index())
            {
                progress.Show($"Mending log {index + 1} of {found.DamagedLogs.Count}");
                await repairer.MendAsync(log, run.Stopping);
            }
        }

        database.FinishScrubbing();
        var left = await CheckAsync(run, connection);
        if (left.Count > 0)
        {
            Print(run, left);
            throw new EmbersException("Those faults could not be mended. Erase those players, or restore a backup.");
        }

        run.Print($"Mended {Wording.Count(found.DamagedLogs.Count, "log")}. The event log is whole.");
    }

    // An entity that is awake would go on from what it remembers.
    private static Database OpenAlone(RunContext run, string? connection)
    {
        try
        {
            return Database.OpenForWriting(run.DataDirectory, connection);
        }
        catch (DatabaseInUseException e)
        {
            throw new EmbersException($"{e.Holder} Stop it, and then repair.", e);
        }
        catch (DataFolderInUseException e)
        {
            throw new EmbersException($"{e.Message} Stop it, and then repair.", e);
        }
    }

    private static async Task<Findings> CheckAsync(RunContext run, string? connection)
    {
        using var database = Database.OpenForReading(run.DataDirectory, connection);
        using var progress = new ProgressLine(run);
        var verifier = new Verifier(database, run.Clock)
        {
            OnProgress = done => progress.Show($"Checked {Wording.Count(done / 1000 * 1000, "event")}"),
        };
        var found = new Findings { Format = database.Format };
        try
        {
            await verifier.RunAsync(found.Add, run.Stopping);
            await using var reading = await database.ConnectAsync(run.Stopping);
            found.IsUnscrubbed = database.IsUnscrubbed(reading);
        }
        catch (DbException e)
        {
            throw new EmbersException($"{database.Name} cannot be read to its end: {e.Message}", e);
        }

        found.Logs = verifier.Logs;
        found.Events = verifier.Events;
        return found;
    }

    private static void Print(RunContext run, Findings found)
    {
        found.Listed.ForEach(fault => run.Print(fault.Detail));
        if (found.Count > found.Listed.Count)
        {
            run.Print($"… and {Wording.Count(found.Count - found.Listed.Count, "more fault")}.");
        }

        var result = found.Count == 0 ? "no faults" : Wording.Count(found.Count, "fault");
        run.Print($"Checked {Wording.Count(found.Events, "event")} in {Wording.Count(found.Logs, "log")}: {result}.");
    }

    private static string Remedy(Findings found) => found.Kinds.Contains(FaultKind.BadFile)
        ? "Restore a backup, or copy what can be read with the .recover command of sqlite3, and repair the copy."
        : "Stop its servers, and run embers repair.";

    /// <summary>What one check found. Only the first faults are kept, so that a ruined log does not fill the memory.</summary>
    private sealed class Findings
    {
        public int Format { get; init; }

        public long Logs { get; set; }

        public long Events { get; set; }

        public bool IsUnscrubbed { get; set; }

        public long Count { get; private set; }

        public List<Fault> Listed { get; } = [];

        public HashSet<FaultKind> Kinds { get; } = [];

        public List<string> DamagedLogs { get; } = [];

        public void Add(Fault fault)
        {
            Count++;
            Kinds.Add(fault.Kind);
            if (Listed.Count < MostListed)
            {
                Listed.Add(fault);
            }

            if (fault.Log is { } log && DamagedLogs.LastOrDefault() != log)
            {
                DamagedLogs.Add(log);
            }
        }
    }
}
