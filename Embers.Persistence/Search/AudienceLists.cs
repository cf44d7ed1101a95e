using Embers.Text;

namespace Embers.Persistence;

/// <summary>A player or a group, and when it was last sent text, joined, left, or had a viewer come or go.</summary>
/// <param name="Id">Its id.</param>
/// <param name="LastAt">The instant of that activity.</param>
/// <param name="Position">Its position in the journal, by which lists are ordered.</param>
internal sealed record ActiveAudience(string Id, DateTimeOffset LastAt, long Position);

/// <summary>Lists players, groups and members from the <see cref="SearchTables"/>.</summary>
internal sealed class AudienceLists(Database database)
{
    /// <summary>Players or groups whose id holds some text, in any case, with the most recently active first.</summary>
    public async Task<List<ActiveAudience>> NewestAsync(
        bool groups, string holding, ActiveAudience? after, int limit, CancellationToken cancellationToken)
    {
        // Both databases fold only ASCII here, so the text is also tried in the cases that an id is likely to be in.
        var find = database.Dialect.Find;
        var lower = holding.ToLowerInvariant();
        var capital = holding.Length == 0 ? "" : char.ToUpperInvariant(holding[0]) + lower[1..];
        await using var connection = await database.ConnectAsync(cancellationToken);
        return await connection.ListAsync(
            row => new ActiveAudience(row.GetString(0), ValueFormat.Instant(row.GetInt64(1)), row.GetInt64(2)),
            $"""
            SELECT id, at, ordering FROM embers_audiences
            WHERE is_group = @p0 AND (ordering < @p1 OR (ordering = @p1 AND id > @p2))
              AND (@p3 = '' OR {find}(id, @p3) > 0 OR {find}(lower(id), @p4) > 0 OR {find}(id, @p5) > 0)
            ORDER BY ordering DESC, id LIMIT @p6
            """,
            groups ? 1L : 0L,
            after?.Position ?? long.MaxValue,
            after?.Id ?? "",
            holding,
            lower,
            capital,
            limit);
    }

    /// <summary>One player or group, if it has ever been active.</summary>
    public async Task<ActiveAudience?> FindAsync(Audience audience, CancellationToken cancellationToken)
    {
        await using var connection = await database.ConnectAsync(cancellationToken);
        var found = await connection.ListAsync(
            row => new ActiveAudience(audience.Id, ValueFormat.Instant(row.GetInt64(0)), row.GetInt64(1)),
            "SELECT at, ordering FROM embers_audiences WHERE is_group = @p0 AND id = @p1",
            audience.IsGroup ? 1L : 0L,
            audience.Id);
        return found.FirstOrDefault();
    }

    /// <summary>
    /// A group's members in the order of their ids, each with when they joined, which is 1970 if that is pruned. The members of
    /// <c>all</c> are the players who have a log.
    /// </summary>
    public async Task<List<(string Player, DateTimeOffset JoinedAt)>> MembersAsync(
        string group, string after, int limit, CancellationToken cancellationToken)
    {
        var members = group == Audience.Everyone.Id
            ? "SELECT id AS player, CAST(0 AS BIGINT) AS at FROM embers_audiences WHERE is_group = 0"
            : """
              SELECT player, at FROM embers_presence AS joined WHERE place = @p0 AND is_there = 1 AND NOT EXISTS (
                SELECT 1 FROM embers_presence
                WHERE place = @p0 AND player = joined.player AND sequence_number > joined.sequence_number)
              """;
        await using var connection = await database.ConnectAsync(cancellationToken);
        return await connection.ListAsync(
            row => (row.GetString(0), ValueFormat.Instant(row.GetInt64(1))),
            $"SELECT player, at FROM ({members}) AS members WHERE player > @p1 ORDER BY player LIMIT @p2",
            group,
            after,
            limit);
    }

    /// <summary>
    /// The players who were in a group, and had a viewer, each at some time in a span, in the order of their ids.
    /// </summary>
    public async Task<List<string>> PresentAsync(
        string group, TimeRange span, string after, int limit, CancellationToken cancellationToken)
    {
        var players = group == Audience.Everyone.Id
            ? "SELECT id AS player FROM embers_audiences WHERE is_group = 0"
            : "SELECT DISTINCT player FROM embers_presence WHERE place = @p0";
        var wasMember = group == Audience.Everyone.Id ? "TRUE" : WasAt("@p0");
        await using var connection = await database.ConnectAsync(cancellationToken);
        return await connection.ListAsync(
            row => row.GetString(0),
            $"""
            SELECT player FROM ({players}) AS candidate
            WHERE player > @p3 AND {WasAt($"'{SearchTables.Sessions}'")} AND {wasMember} ORDER BY player LIMIT @p4
            """,
            group,
            span.From.ToUnixTimeMilliseconds(),
            span.To.ToUnixTimeMilliseconds(),
            after,
            limit);

        // Going back from the end of the span: either they came during it, or their last move before it was to come.
        static string WasAt(string place) => $"""
            (SELECT is_there FROM embers_presence
             WHERE place = {place} AND player = candidate.player AND at < @p2 AND (is_there = 1 OR at <= @p1)
             ORDER BY at DESC, sequence_number DESC LIMIT 1) = 1
            """;
    }
}
