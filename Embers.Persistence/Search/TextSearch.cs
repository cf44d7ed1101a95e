using System.Data.Common;

namespace Embers.Persistence;

/// <summary>What to search for. The instants are the first and the last at which it may have been sent.</summary>
internal sealed record TextQuery(Phrase Phrase, DateTimeOffset? From, DateTimeOffset? To)
{
    public int Limit { get; init; } = 50;

    /// <summary>The place of the last match of the page before.</summary>
    public MatchPlace? After { get; init; }
}

/// <summary>An event's position in the journal, and which of its texts.</summary>
internal readonly record struct MatchPlace(long Position, int Index);

/// <summary>A message whose text matches, and the event that gave it that text.</summary>
internal sealed record TextMatch(MatchPlace Place, StoredEvent Stored, SentText Sent);

/// <summary>
/// Finds events by their text, newest first. The index proposes them, and <see cref="Phrase"/> has the last word.
/// </summary>
internal sealed class TextSearch(Database database)
{
    private const int CandidatesAtOnce = 200;
    private const int MostCandidates = 20_000;

    // PostgreSQL's index gives no order, so a common phrase would be gathered whole. Such a phrase fills its page from these.
    private const int NewestRows = 30_000;

    /// <summary>
    /// A page of matches, and where to go on from if there may be more. Its work is bounded, so it can be short.
    /// </summary>
    public async Task<(List<TextMatch> Matches, MatchPlace? Next)> FindAsync(TextQuery query, CancellationToken cancellationToken)
    {
        await using var connection = await database.ConnectAsync(cancellationToken);
        var (low, high) = await BoundsAsync(connection, query);
        List<TextMatch> matches = [];
        for (var examined = 0; examined < MostCandidates; examined += CandidatesAtOnce)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var positions = await CandidatesAsync(connection, query.Phrase, low, high);
            matches.AddRange((await RowsAsync(connection, positions)).SelectMany(row => MatchesIn(row, query)));
            if (matches.Count > query.Limit)
            {
                return (matches[..query.Limit], matches[query.Limit - 1].Place);
            }

            if (positions.Count < CandidatesAtOnce)
            {
                return (matches, null);
            }

            high = positions[^1] - 1;
        }

        return (matches, new MatchPlace(high + 1, int.MaxValue));
    }

    private static async Task<(long Low, long High)> BoundsAsync(DbConnection connection, TextQuery query)
    {
        var bounds = await connection.ListAsync(
            row => (Low: row[0] as long? ?? 1, High: row[1] as long? ?? 0),
            "SELECT min(low), max(high) FROM embers_minutes WHERE minute BETWEEN @p0 AND @p1",
            IndexBatch.MinuteOf(query.From ?? DateTimeOffset.MinValue),
            IndexBatch.MinuteOf(query.To ?? DateTimeOffset.MaxValue));
        return (bounds[0].Low, Math.Min(bounds[0].High, query.After?.Position ?? long.MaxValue));
    }

    private static async Task<List<TailRow>> RowsAsync(DbConnection connection, List<long> positions)
    {
        if (positions.Count == 0)
        {
            return [];
        }

        var rows = await connection.ListAsync(
            TailRow.Read,
            $"SELECT {TailRow.Columns} FROM embers_journal WHERE ordering IN ({string.Join(',', positions)}) ORDER BY 1 DESC");
        return [.. rows.OfType<TailRow>()];
    }

    private static IEnumerable<TextMatch> MatchesIn(TailRow row, TextQuery query)
    {
        EntityEvent happened;
        try
        {
            happened = row.Decode();
        }
        catch (DamagedLogException)
        {
            return [];
        }

        if (happened.At < query.From || happened.At > query.To)
        {
            return [];
        }

        var stored = new StoredEvent(row.Log, row.Sequence, happened);
        var givenUpTo = query.After?.Position == row.Position ? query.After.Value.Index : -1;
        return SentTexts.Of(happened)
            .Select((sent, index) => new TextMatch(new MatchPlace(row.Position, index), stored, sent))
            .Where(match => match.Place.Index > givenUpTo && query.Phrase.IsIn(match.Sent.Text));
    }

    private static Task<List<long>> PositionsAsync(DbConnection connection, string where, string order, params object[] values) =>
        connection.ListAsync(
            row => row.GetInt64(0),
            $"""
            SELECT rowid FROM embers_words WHERE rowid BETWEEN @p0 AND @p1 AND {where}
            ORDER BY {order} DESC LIMIT {CandidatesAtOnce}
            """,
            values);

    private async Task<List<long>> CandidatesAsync(DbConnection connection, Phrase phrase, long low, long high)
    {
        if (phrase.Joined.Length == 0)
        {
            return await PositionsAsync(connection, "TRUE", "rowid", low, high);
        }

        if (!database.Dialect.HasGinIndex)
        {
            var match = $"\"{phrase.Joined}\"{(phrase.IsUnfinished ? " *" : "")}";
            return await PositionsAsync(connection, "embers_words MATCH @p2", "rowid", low, high, match);
        }

        const string HasPhrase = "strpos(' ' || words || ' ', @p2) > 0";
        var newest = Math.Max(low, high - NewestRows);
        var positions = await PositionsAsync(connection, HasPhrase, "rowid", newest, high, phrase.Spaced);
        if (positions.Count == CandidatesAtOnce || newest == low)
        {
            return positions;
        }

        // The sum keeps the planner from walking the whole table in order, in the hope of an early match.
        var everyWord =
            string.Join(" & ", phrase.Joined.Split(' ').Select(word => $"'{word}'")) + (phrase.IsUnfinished ? ":*" : "");
        var older = await PositionsAsync(
            connection,
            $"{SearchTables.PostgresWords} @@ CAST(@p3 AS tsquery) AND {HasPhrase}",
            "rowid + 0",
            low,
            newest - 1,
            phrase.Spaced,
            everyWord);
        return [.. positions.Concat(older).Take(CandidatesAtOnce)];
    }
}
