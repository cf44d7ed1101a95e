using System.CommandLine;
using Embers.Persistence;

namespace Embers.Host;

/// <summary>The operand and options that say whose log is read, and where it is.</summary>
internal sealed class LogOptions
{
    private readonly Argument<string> _player = new("PLAYER") { Description = "The player's id." };
    private readonly Option<string> _file = new("--file") { HelpName = "FILE", Description = "Read an export, and no database." };
    private readonly Option<string> _postgres = PostgresOption();

    public static Option<string> PostgresOption() =>
        new("--postgres") { HelpName = "CONNECTION", Description = "The log is in PostgreSQL. [default: EMBERS_POSTGRES]" };

    /// <summary>The connection to the event log; or null if the log is the data folder's, or a server's.</summary>
    public static string? Postgres(RunContext run, Option<string> option)
    {
        var connection = run.Get(option) ?? run.PostgresVariable;
        if (connection is null)
        {
            run.RequireNoOtherLog();
        }

        return connection;
    }

    public static Option<string> TimeOption(string name, string what) =>
        new(name) { HelpName = "TIME", Description = $"{what} {TimeOperand.Help}" };

    public static Option<int?> ViewerOption() => new("--viewer")
    {
        HelpName = "N",
        Description = "Which of the session's viewers, as 'embers sessions' numbers them. [default: the last to report]",
    };

    public Verb Verb(string name, string description, bool runsUntilStopped = false)
    {
        var verb = new Verb(name, description) { RunsUntilStopped = runsUntilStopped };
        verb.Add(_player);
        verb.Add(_file);
        verb.Add(_postgres);
        return verb;
    }

    public string Player(RunContext run) => Operands.Player(run.Get(_player));

    /// <summary>A database is read directly, also beside its server. A server is asked only if its log is out of reach.</summary>
    public PlayerLog Open(RunContext run)
    {
        var player = Player(run);
        if (run.Get(_file) is { } file)
        {
            return new(player, ReplayLog.OpenFile(file));
        }

        if (run.Server is null && Postgres(run, _postgres) is { } postgres)
        {
            return new(player, ReplayLog.OpenPostgres(postgres, run.Clock));
        }

        var isOutOfReach = run.Server is not null || !File.Exists(new DataFolder(run.DataDirectory).DatabaseFile);
        return isOutOfReach && run.ConnectToServer() is { } server
            ? new(player, server)
            : new(player, ReplayLog.OpenFolder(run.DataDirectory, run.Clock));
    }
}
