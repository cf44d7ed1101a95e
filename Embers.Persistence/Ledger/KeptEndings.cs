using System.Collections.Immutable;
using System.Data.Common;
using static Embers.Persistence.BulkRows;

namespace Embers.Persistence;

/// <summary>
/// The endings of questions that are asked once, and of each channel's checkpoint. They stay when their events are pruned, and go
/// when their player is erased. Each is a copy of its event, in base64, with no notice but its own.
/// </summary>
internal sealed class KeptEndings : ILedgerRows
{
    private readonly List<object?[]> _rows = [];

    public static string Create(Dialect dialect) => $"""
        CREATE TABLE embers_kept (
          audience BIGINT, id {dialect.Id}, sending BIGINT, ordering BIGINT NOT NULL, persistence_id {dialect.Id} NOT NULL,
          is_once BIGINT NOT NULL, member {dialect.Id}, event TEXT NOT NULL, PRIMARY KEY (audience, id, sending));
        CREATE INDEX embers_kept_by_member ON embers_kept (member) WHERE member IS NOT NULL;
        """;

    public static async Task<StoredEvent?> FindAsync(DbConnection connection, EntityId audience, MessageRef wanted)
    {
        var rows = await connection.ListAsync(
            row => new StoredEvent(EntityId.Parse(row.GetString(0)), Sequence: 0, Decode(row.GetString(1))),
            """
            SELECT persistence_id, event FROM embers_kept WHERE audience = @p0 AND id = @p1 AND (@p2 = 0 OR sending = @p2)
            ORDER BY ordering DESC LIMIT 1
            """,
            Ledger.AudienceKey(audience),
            wanted.Id,
            wanted.Sending);
        return rows is [var kept] && kept.Entity.Audience == audience.Audience ? kept : null;
    }

    /// <summary>Deletes the endings of a channel's earlier checkpoints, as its log is pruned up to a state.</summary>
    public static Task ForgetOldCheckpointsAsync(DbConnection connection, EntityState start) => connection.ExecuteAsync(
        """
        DELETE FROM embers_kept WHERE audience = @p0 AND persistence_id = @p1 AND is_once = 0 AND sending <> @p2
        AND NOT EXISTS (SELECT 1 FROM embers_journal WHERE ordering = embers_kept.ordering AND NOT deleted)
        """,
        Ledger.AudienceKey(start.Id),
        start.Id.ToString(),
        start.Checkpoint?.Question.Sending ?? 0);

    public static async Task ForgetAsync(DbConnection connection, Removal removal)
    {
        if (removal is not { Cause: RemovalCause.Erased, Log.IsPlayer: true })
        {
            return;
        }

        await connection.ExecuteAsync("DELETE FROM embers_kept WHERE audience = @p0", Ledger.AudienceKey(removal.Log));
        var answers = await connection.ListAsync(
            row => (Sending: row.GetInt64(0), Event: (PlayerAnswer)Decode(row.GetString(1))),
            "SELECT sending, event FROM embers_kept WHERE member = @p0",
            removal.Log.Audience.Id);
        foreach (var (sending, answer) in answers)
        {
            await connection.ExecuteAsync(
                "UPDATE embers_kept SET member = NULL, event = @p2 WHERE member = @p0 AND sending = @p1",
                removal.Log.Audience.Id,
                sending,
                Encode(answer.WithoutPlayer()));
        }
    }

    public void Add(TailRow row, EntityEvent happened, ImmutableArray<Notice> notices)
    {
        foreach (var notice in notices.Where(notice => notice is { IsEnding: true, Origin.IsKept: true }))
        {
            // Any other event may hold the text of the messages that took this one's place.
            var ending = happened is MessageAnswered or MessageExpired or VoteEnded ? happened : new MessageClosed(notice.Id!);
            var copy = ending with { At = happened.At, Notices = [notice], Key = null, Source = null, KeyName = null, TraceId = null };
            var member = row.Log.Audience.IsGroup ? (happened as MessageAnswered)?.By : null;
            var isOnce = notice.Origin.Question != 0;
            var audience = Ledger.AudienceKey(row.Log);
            _rows.Add([audience, notice.Id, notice.Origin.Sending, row.Position, row.Log.ToString(), isOnce, member, Encode(copy)]);
        }
    }

    public Task WriteAsync(DbConnection connection, Dialect dialect) => connection.InsertRowsAsync(
        dialect,
        $"""
        embers_kept
        SELECT {NumberIn(0)}, {TextIn(1)}, {NumberIn(2)}, {NumberIn(3)}, {TextIn(4)}, {NumberIn(5)}, {TextIn(6)}, {TextIn(7)}
        """,
        _rows,
        "ON CONFLICT DO NOTHING");

    private static string Encode(EntityEvent ending) => Convert.ToBase64String(EventFormat.Encode(ending));

    private static EntityEvent Decode(string stored) => EventFormat.Decode(Convert.FromBase64String(stored));
}
