using System.Data.Common;

namespace Embers.Persistence;

/// <summary>Checks every log of a database, in any format and beside any writer. It changes nothing.</summary>
internal sealed class Verifier(Database database, TimeProvider clock)
{
    /// <summary>How far ahead of this machine's clock an event may be, since another node's clock may differ.</summary>
    public static readonly TimeSpan ClockSlack = TimeSpan.FromMinutes(1);

    private const int LogsPerPage = 500;

    public long Logs { get; private set; }

    public long Events { get; private set; }

    /// <summary>Told the number of events read so far.</summary>
    public Action<long>? OnProgress { get; init; }

    public async Task RunAsync(Action<Fault> report, CancellationToken cancellationToken)
    {
        await using var connection = await database.ConnectAsync(cancellationToken);
        if (await database.CheckFileAsync(connection) is { } damage)
        {
            report(new Fault(FaultKind.BadFile, null, 0, damage));
            return;
        }

        if (await database.CountIndexFaultsAsync(connection) > 0)
        {
            report(new Fault(FaultKind.BadIndex, null, 0, "The index by log does not match the events."));
        }

        if (await FeedReach.CountMissedAsync(database, connection, cancellationToken) is > 0 and var missed)
        {
            report(new Fault(FaultKind.BeyondFeed, null, 0, $"The feed and the search miss {Wording.Count(missed, "event")}."));
        }

        foreach (var detail in await new StoredPacks(database).CheckAsync(connection, cancellationToken))
        {
            report(new Fault(FaultKind.BadPack, null, 0, detail));
        }

        string? after = null;
        while (await LogsAfterAsync(connection, after) is [.., var last] logs)
        {
            foreach (var log in logs)
            {
                await CheckAsync(connection, log, report, cancellationToken);
            }

            after = last;
        }
    }

    // It hops along each index from one log to the next, so the number of events does not matter.
    private Task<List<string>> LogsAfterAsync(DbConnection connection, string? after)
    {
        var isLater = after is null ? "persistence_id >= @p0" : "persistence_id > @p0";
        string Hops(string name, string table) => $"""
            {name}(id, hop) AS (
              SELECT min(persistence_id), 1 FROM {table} WHERE {isLater}
              UNION ALL
              SELECT (SELECT min(persistence_id) FROM {table} WHERE persistence_id > id), hop + 1 FROM {name}
              WHERE id IS NOT NULL AND hop < {LogsPerPage})
            """;
        return connection.ListAsync(
            row => row.GetString(0),
            $"""
            WITH RECURSIVE {Hops("written", database.LogIndex)}, {Hops("snapped", "embers_snapshot")}
            SELECT id FROM (
              SELECT id FROM written UNION SELECT id FROM snapped
              UNION SELECT persistence_id FROM embers_journal WHERE {database.Unindexed} AND {isLater}) AS logs
            WHERE id IS NOT NULL ORDER BY 1 LIMIT {LogsPerPage}
            """,
            after ?? "");
    }

    private async Task CheckAsync(DbConnection connection, string log, Action<Fault> report, CancellationToken cancellationToken)
    {
        Logs++;
        if (EntityId.TryParse(log) is not { } entity)
        {
            report(new Fault(FaultKind.BadId, log, 0, $"'{log}' has rows, and names no player, group or channel."));
            return;
        }

        // One view of each log, so that a write or a prune in the meantime does not look like damage.
        await using var reading = await database.BeginReadingAsync(connection, cancellationToken);
        var check = new LogCheck(database, connection, entity, report, mender: null);
        var end = await check.RunAsync(() => OnProgress?.Invoke(Events + check.Events), cancellationToken);
        Events += check.Events;
        if (end.At > clock.GetUtcNow() + ClockSlack)
        {
            var detail = FormattableString.Invariant(
                $"{log} ends in the future, at {end.At.UtcDateTime:yyyy-MM-dd'T'HH:mm:ss'Z'}.");
            report(new Fault(FaultKind.Future, log, end.Sequence, detail));
        }
    }
}
