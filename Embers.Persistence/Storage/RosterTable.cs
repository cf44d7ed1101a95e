using System.Data.Common;
using Npgsql;

namespace Embers.Persistence;

/// <summary>A process that may write to the database.</summary>
/// <param name="Id">What the fence knows it by.</param>
/// <param name="Cluster">The id of its cluster's founder, which is the same in every row.</param>
/// <param name="Address">Its address in the cluster, with its incarnation after a <c>#</c>. A lone server has none.</param>
/// <param name="Process">Its <see cref="ProcessMark"/>.</param>
/// <param name="Seen">When it last said that it was alive.</param>
internal sealed record RosterEntry(string Id, string Cluster, string? Address, string Process, DateTime Seen);

/// <summary>The statements on <c>embers_members</c>. Every instant is the database's own, so no node's clock matters.</summary>
internal sealed class RosterTable(PostgresDatabase database)
{
    /// <summary>How long a member may be silent before another cluster can take the database.</summary>
    public const int LeaseSeconds = 8;

    // No one could speak while the database was down, so silence counts only from its start.
    private static readonly string Living = $"""
        SELECT id, cluster, address, process, seen FROM embers_members
        WHERE greatest(seen, pg_postmaster_start_time()) > clock_timestamp() - interval '{LeaseSeconds} seconds' ORDER BY since
        """;

    /// <summary>The other members that are alive, the longest-standing first.</summary>
    public List<RosterEntry> Others()
    {
        using var connection = Connect();
        return ReadLiving(connection).FindAll(entry => entry.Id != database.WriterId);
    }

    /// <summary>Enters this process beside a living member that it knows as a fellow or, if none lives, as a founder.</summary>
    /// <returns>Null if it was entered, or else a member of the cluster that has the database.</returns>
    public RosterEntry? Enter(string? address, Func<RosterEntry, bool> isFellow)
    {
        using var connection = Connect();
        using var transaction = connection.BeginTransaction();
        connection.Execute($"SELECT {PostgresSchema.LimitIdling}; LOCK embers_members IN SHARE ROW EXCLUSIVE MODE");
        var others = ReadLiving(connection).FindAll(entry => entry.Id != database.WriterId);
        var fellow = others.Find(entry => isFellow(entry));
        if (fellow is null && others.Count > 0)
        {
            return others[0];
        }

        connection.Execute(
            "DELETE FROM embers_members WHERE @p0 OR id = @p1 OR seen < now() - interval '1 hour'",
            fellow is null,
            database.WriterId);
        connection.Execute(
            "INSERT INTO embers_members VALUES (@p0, @p1, @p2, @p3, clock_timestamp(), clock_timestamp())",
            database.WriterId,
            fellow?.Cluster ?? database.WriterId,
            address as object ?? DBNull.Value,
            ProcessMark.Own);
        transaction.Commit();
        return null;
    }

    /// <summary>
    /// Says that this process is alive. Gives when the server started, and the members; none if this is not one.
    /// </summary>
    public (DateTime ServerStarted, List<RosterEntry> Members) Renew()
    {
        using var connection = Connect();
        var started = connection.Scalar(
            "UPDATE embers_members SET seen = clock_timestamp() WHERE id = @p0 RETURNING pg_postmaster_start_time()",
            database.WriterId);
        return started is DateTime instant ? (instant, ReadLiving(connection)) : (default, []);
    }

    /// <inheritdoc cref="PostgresSchema.RaisePositions"/>
    public void RaisePositions()
    {
        using var connection = Connect();
        connection.Execute(PostgresSchema.RaisePositions);
    }

    public void Leave()
    {
        using var connection = Connect();
        connection.Execute("DELETE FROM embers_members WHERE id = @p0", database.WriterId);
    }

    /// <summary>Why a write would fail just now, or null. It names no host, since anyone may ask.</summary>
    public async Task<string?> WhyUnwritableAsync(CancellationToken cancellationToken)
    {
        await using var connection = new NpgsqlConnection(database.MemberConnectionString);
        await connection.OpenAsync(cancellationToken);
        await using var command = connection.Command(
            """
            SELECT CASE
              WHEN current_setting('transaction_read_only')::boolean THEN 'The database is read-only.'
              WHEN NOT has_table_privilege('embers_journal', 'INSERT') THEN 'The database does not let this server write.'
              WHEN strpos(current_setting('application_name'), @p0) = 0 THEN 'The pooler does not pass on application_name.'
              WHEN NOT EXISTS (SELECT FROM embers_members WHERE id = @p0) THEN 'This server is not a member of its database.'
            END
            """,
            database.WriterId);
        return await command.ExecuteScalarAsync(cancellationToken) as string;
    }

    private static List<RosterEntry> ReadLiving(DbConnection connection)
    {
        using var command = connection.Command(Living);
        using var row = command.ExecuteReader();
        List<RosterEntry> entries = [];
        while (row.Read())
        {
            entries.Add(new RosterEntry(
                row.GetString(0), row.GetString(1), row[2] as string, row.GetString(3), row.GetDateTime(4)));
        }

        return entries.FindAll(entry => !ProcessMark.HasEnded(entry.Process));
    }

    private NpgsqlConnection Connect()
    {
        var connection = new NpgsqlConnection(database.MemberConnectionString);
        connection.Open();
        return connection;
    }
}
