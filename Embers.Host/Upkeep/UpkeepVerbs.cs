using System.CommandLine;
using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary>The log's upkeep: <c>backup</c>, <c>prune</c> and <c>erase</c>. Each works beside a running server.</summary>
internal static class UpkeepVerbs
{
    // Longer than SQLite's longest wait between two tries at the lock, so that a server's writer gets its turn.
    private static readonly TimeSpan RestBesideServer = TimeSpan.FromMilliseconds(160);

    public static Verb[] All() => [BackupVerb(), PruneVerb(), EraseVerb(), CheckVerbs.Verify(), CheckVerbs.Repair()];

    public static void RequireLocal(RunContext run, string verb)
    {
        if (run.Server is not null)
        {
            throw new UsageException($"{verb} works on the database itself. Give --data or --postgres, and not --server.");
        }
    }

    private static Verb BackupVerb()
    {
        var file = new Argument<string>("FILE") { Description = "The file to write." };
        var postgres = LogOptions.PostgresOption();
        return new Verb("backup", "Copy the log into one file. To restore it, name it embers.db in an empty folder.")
        {
            file,
            postgres,
        }.Runs(async run =>
        {
            RequireLocal(run, "backup");
            using var database = Database.OpenForReading(run.DataDirectory, LogOptions.Postgres(run, postgres));
            long count;
            using (var progress = new ProgressLine(run))
            {
                count = await Backup.WriteAsync(
                    database, run.Get(file), done => progress.Show($"Copied {Wording.Count(done, "event")}"), run.Stopping);
            }

            run.Print($"Copied {Wording.Count(count, "event")} to {run.Get(file)}.");
            return ExitCode.Done;
        });
    }

    private static Verb PruneVerb()
    {
        var before = new Option<string>("--before")
        {
            HelpName = "TIME",
            Description = "An instant, or a span ago such as 30d.",
            Required = true,
        };
        var yes = Confirmation.YesOption();
        var postgres = LogOptions.PostgresOption();
        return new Verb("prune", "Delete the events before an instant. Every later screen stays as it was.")
        {
            before,
            yes,
            postgres,
        }.Runs(async run =>
        {
            RequireLocal(run, "prune");
            var now = Schedule.Instant(run.Clock.GetUtcNow());
            var instant =
                TimeOperand.Parse(run.Get(before)!, now).Instant is { } given && given <= now
                    ? Schedule.Instant(given)
                    : throw new UsageException("--before takes an instant in the past, or a span ago such as 30d.");
            using var log = new EventLog(Database.OpenForUpkeep(run.DataDirectory, LogOptions.Postgres(run, postgres)));
            run.Confirm(
                yes,
                $"Delete every event before {Wording.Instant(instant)}? Screens before then can never be replayed again.");
            long count;
            using (var progress = new ProgressLine(run))
            {
                count = await new Pruner(log, instant, now - EngineSettings.From(run.Settings).Retries.KeyWindow)
                {
                    Rest = RunningServer.Find(run.DataDirectory) is null ? TimeSpan.Zero : RestBesideServer,
                    OnProgress = done => progress.Show($"Deleted {Wording.Count(done, "event")}"),
                    OnDamage = damage => run.Warn($"{damage} That log is left as it is; embers repair mends it."),
                }.RunAsync(run.Stopping);
            }

            run.Print($"Deleted {Wording.Count(count, "event")}.");
            return ExitCode.Done;
        });
    }

    private static Verb EraseVerb()
    {
        var player = new Argument<string>("PLAYER") { Description = "The player's id." };
        var yes = Confirmation.YesOption();
        var postgres = LogOptions.PostgresOption();
        return new Verb("erase", "Delete all that was sent to one player, and their sessions.") { player, yes, postgres }.Runs(
            async run =>
            {
                var id = Operands.Player(run.Get(player));
                var connection = run.Get(postgres) ?? run.PostgresVariable;
                run.RequireServerOn(connection);
                if (run.ServerUrl is null)
                {
                    // A running server would go on from what it remembers of the player, and a mistyped folder should not be
                    // made.
                    if (connection is not null)
                    {
                        throw new EmbersException("A log in PostgreSQL is erased through one of its servers. Give --server.");
                    }

                    Database.OpenForReading(run.DataDirectory).Dispose();
                }

                run.Confirm(yes, $"Delete all messages, channels and sessions of {id}? They can never be replayed again.");
                await using var engine = await EngineConnection.OpenAsync(run);
                (await engine.Embers.Player(id).EraseAsync(run.Stopping)).EnsureAccepted();
                run.Print($"Erased {id}.");
                return ExitCode.Done;
            });
    }
}
