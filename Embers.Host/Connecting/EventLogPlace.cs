using System.Data.Common;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Host;

/// <summary>
/// Sees that all commands on one data folder use the same event log. It may be named in two ways, by a PostgreSQL connection and
/// by the server that runs on the folder, and a command refuses if they differ.
/// </summary>
internal static class EventLogPlace
{
    private const string Sqlite = "SQLite";

    extension(RunContext run)
    {
        /// <summary>The connection string of <c>EMBERS_POSTGRES</c>, if it is set.</summary>
        public string? PostgresVariable => run.Terminal.Variable("EMBERS_POSTGRES") is { Length: > 0 } set ? set : null;

        /// <summary>For a command that is about to go through the folder's server, though it was told of this database.</summary>
        public void RequireServerOn(string? postgres)
        {
            if (run.Server is null && postgres is not null
                && RunningServer.LogOf(run.DataDirectory) is { } served && served != Describe(postgres))
            {
                throw new EmbersException(
                    $"The server on {run.DataDirectory} keeps its event log in {served}, and this command was given "
                    + $"{Describe(postgres)}. Unset EMBERS_POSTGRES, or give --server.");
            }
        }

        /// <summary>For a command that is about to open the folder's SQLite file.</summary>
        public void RequireNoOtherLog()
        {
            if (run.Server is null && File.Exists(new DataFolder(run.DataDirectory).DatabaseFile)
                && RunningServer.LogOf(run.DataDirectory) is { } served and not Sqlite)
            {
                throw new EmbersException(
                    $"The server on {run.DataDirectory} keeps its event log in {served}, and not in the folder's SQLite file. "
                    + "Set EMBERS_POSTGRES, or give --server.");
            }
        }
    }

    /// <summary>Names an event log without a secret. The host is left out, since one database has many.</summary>
    public static string Describe(string? postgres)
    {
        if (postgres is null)
        {
            return Sqlite;
        }

        try
        {
            var connection = new DbConnectionStringBuilder { ConnectionString = postgres };
            return connection.TryGetValue("Database", out var name) ? $"the PostgreSQL database {name}" : "PostgreSQL";
        }
        catch (ArgumentException)
        {
            return "PostgreSQL";
        }
    }
}
