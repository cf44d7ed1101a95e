using System.Collections.Immutable;
using System.Data.Common;
using Embers.Text;
using static Embers.Persistence.BulkRows;

namespace Embers.Persistence;

/// <summary>
/// What ties players to groups. <c>embers_group_members</c> has who is in each group, which only the players' own logs say.
/// <c>embers_group_answers</c> has where each player's answers are in the groups' logs, so that an erase can find them.
/// </summary>
internal sealed class GroupMembers : ILedgerRows
{
    private const string Recount = "ON CONFLICT (persistence_id, reason) DO UPDATE SET due = embers_deadlines.due + 1";

    private readonly Dictionary<(string Group, string Player), bool> _isMember = [];
    private readonly List<object?[]> _answers = [];

    public static string Create(Dialect dialect) => $"""
        CREATE TABLE embers_group_members (name {dialect.Id}, player {dialect.Id}, PRIMARY KEY (name, player)) {dialect.Compact};
        CREATE INDEX embers_group_members_by_player ON embers_group_members (player);
        CREATE TABLE embers_group_answers (ordering BIGINT PRIMARY KEY, player {dialect.Id} NOT NULL) {dialect.Compact};
        CREATE INDEX embers_group_answers_by_player ON embers_group_answers (player);
        """;

    /// <summary>The members of a group after all that is committed, up to a limit.</summary>
    public static async Task<List<string>> ReadAsync(Database database, string group, int limit, CancellationToken cancellationToken)
    {
        await Ledger.CatchUpAsync(database, cancellationToken);
        await using var connection = await database.ConnectAsync(cancellationToken);
        return await connection.ListAsync(
            row => row.GetString(0), "SELECT player FROM embers_group_members WHERE name = @p0 LIMIT @p1", group, limit);
    }

    public static async Task ForgetAsync(Database database, DbConnection connection, Removal removal)
    {
        var (log, upTo, cause) = removal;
        if (log.Audience.IsGroup)
        {
            await connection.ExecuteAsync(
                $"DELETE FROM embers_group_answers WHERE ordering IN ({removal.Rows(database)})", log.ToString(), upTo);
        }
        else if (log.IsPlayer && cause == RemovalCause.Erased)
        {
            await EraseAnswersAsync(connection, log.Audience.Id);
            await connection.ExecuteAsync(
                $"""
                INSERT INTO embers_deadlines SELECT 'group/' || name, {(int)WakeReason.Recount}, 0
                FROM embers_group_members WHERE player = @p0 {Recount};
                DELETE FROM embers_group_members WHERE player = @p0
                """,
                log.Audience.Id);
        }
    }

    public void Add(TailRow row, EntityEvent happened, ImmutableArray<Notice> notices)
    {
        switch (happened)
        {
            case GroupJoined joined:
                _isMember[(joined.Group, row.Log.Audience.Id)] = true;
                break;
            case GroupLeft left:
                _isMember[(left.Group, row.Log.Audience.Id)] = false;
                break;
            case PlayerAnswer { By: { } member } when row.Log.Audience.IsGroup:
                _answers.Add([row.Position, member]);
                break;
        }
    }

    public void AddStart(EntityState start)
    {
        foreach (var group in start.Groups)
        {
            _isMember[(group, start.Id.Audience.Id)] = true;
        }
    }

    public async Task WriteAsync(DbConnection connection, Dialect dialect)
    {
        const string Once = "ON CONFLICT DO NOTHING";
        var changes = _isMember.ToLookup(each => each.Value, each => new object?[] { each.Key.Group, each.Key.Player });
        var leftGroups = _isMember.Where(each => !each.Value).Select(each => new EntityId(Audience.Group(each.Key.Group))).Distinct();
        await connection.InsertRowsAsync(dialect, $"embers_group_answers SELECT {NumberIn(0)}, {TextIn(1)}", _answers, Once);
        await connection.InsertRowsAsync(dialect, $"embers_group_members SELECT {TextIn(0)}, {TextIn(1)}", changes[true], Once);
        await connection.ExecuteForRowsAsync(
            $"DELETE FROM embers_group_members WHERE (name, player) IN (SELECT {TextIn(0)}, {TextIn(1)} FROM {dialect.JsonRows})",
            changes[false]);

        // A recount that is already due is moved on, so that the end of one that is under way does not settle it.
        await connection.InsertRowsAsync(
            dialect,
            $"embers_deadlines SELECT {TextIn(0)}, {(int)WakeReason.Recount}, 0",
            leftGroups.Select(group => new object?[] { group.ToString() }),
            Recount);
    }

    /// <summary>A group keeps what was chosen, and loses who chose it and what they typed.</summary>
    private static async Task EraseAnswersAsync(DbConnection connection, string player)
    {
        var rows = await connection.ListAsync(
            TailRow.Read,
            $"""
            SELECT {TailRow.Columns} FROM embers_journal
            WHERE ordering IN (SELECT ordering FROM embers_group_answers WHERE player = @p0)
            """,
            player);
        foreach (var row in rows.OfType<TailRow>())
        {
            if (row.TryDecode() is PlayerAnswer answer && answer.By == player)
            {
                var bytes = EventFormat.Encode(answer.WithoutPlayer());
                await connection.ExecuteAsync("UPDATE embers_journal SET message = @p1 WHERE ordering = @p0", row.Position, bytes);
                Meta.Set(connection, Meta.Unscrubbed, 1);
            }
        }

        await connection.ExecuteAsync("DELETE FROM embers_group_answers WHERE player = @p0", player);
    }
}
