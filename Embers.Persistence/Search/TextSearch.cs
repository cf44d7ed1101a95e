using System.Data.Common;

using Embers.Text;

namespace Embers.Persistence;

/// <summary>What to search for. The instants are the first and the last at which it may have been sent.</summary>
internal sealed record TextQuery(Phrase Phrase, DateTimeOffset? From, DateTimeOffset? To)
{
    public int Limit { get; init; } = 50;

    /// <summary>The place of the last match of the page before.</summary>
    public MatchPlace? After { get; init; }

    /// <summary>The first instant that has not been pruned.</summary>
    public DateTimeOffset KeptFrom { get; init; } = DateTimeOffset.UnixEpoch;

    public TranslatedPhrase? Translated { get; init; }
}

/// <summary>How a phrase is found in translations, of which the index has only the keys.</summary>
/// <param name="Keys">The keys whose lines may have it, or null if they are too many to ask the index for.</param>
/// <param name="Find">For a message and the instant of its sending: its text in a language that has the phrase, or null.</param>
internal sealed record TranslatedPhrase(List<Phrase>? Keys, Func<Message, DateTimeOffset, string?> Find);

/// <summary>An event's position in the journal, and which of its texts.</summary>
internal readonly record struct MatchPlace(long Position, int Index);

/// <summary>A message whose text matches, and the event that gave it that text or the start of its pruned log.</summary>
internal sealed record TextMatch(MatchPlace Place, EntityId Log, long Sequence, DateTimeOffset At, SentText Sent);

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
            var positions = await CandidatesAsync(connection, query, low, high);
            matches.AddRange(await MatchesAsync(connection, positions, query));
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

    /// <summary>The states that pruned logs start at, for those of some rows that mark such a start.</summary>
    public static async Task<IEnumerable<(long Position, EntityState Start)>> StartsAsync(
        DbConnection connection, IEnumerable<long> positions)
    {
        var rows = await connection.ListAsync(
            row => (Position: row.GetInt64(0), Log: row.GetString(1), Sequence: row.GetInt64(2), Bytes: row[3] as byte[] ?? []),
            $"""
            SELECT ordering, persistence_id, sequence_number, snapshot
            FROM embers_journal JOIN embers_snapshot USING (persistence_id, sequence_number)
            WHERE ordering IN ({string.Join(',', positions)}) AND deleted
            """);
        return
            from row in rows
            let start = EntityId.TryParse(row.Log) is { } log ? EventLog.DecodeSnapshot(log, row.Sequence, row.Bytes) : null
            where start is not null
            select (row.Position, start);
    }

    private static async Task<(long Low, long High)> BoundsAsync(DbConnection connection, TextQuery query)
    {
        var bounds = await connection.ListAsync(
            row => (Low: row[0] as long? ?? 1, High: row[1] as long? ?? 0),
            "SELECT min(low), max(high) FROM embers_minutes WHERE minute BETWEEN @p0 AND @p1",
            IndexBatch.MinuteOf(query.From > query.KeptFrom ? query.From.Value : DateTimeOffset.MinValue),
            IndexBatch.MinuteOf(query.To ?? DateTimeOffset.MaxValue));
        return (bounds[0].Low, Math.Min(bounds[0].High, query.After?.Position ?? long.MaxValue));
    }

    private static async Task<List<TextMatch>> MatchesAsync(DbConnection connection, List<long> positions, TextQuery query)
    {
        if (positions.Count == 0)
        {
            return [];
        }

        List<TextMatch> matches = [];
        var rows = await connection.ListAsync(
            TailRow.Read, $"SELECT {TailRow.Columns} FROM embers_journal WHERE ordering IN ({string.Join(',', positions)})");
        foreach (var row in rows.OfType<TailRow>())
        {
            if (row.TryDecode() is { } happened && happened.At >= query.KeptFrom)
            {
                Add(row.Position, row.Log, row.Sequence, happened.At, SentTexts.Of(happened), happened.TraceId == query.Phrase.Joined);
            }
        }

        foreach (var (position, start) in query.KeptFrom > DateTimeOffset.UnixEpoch ? await StartsAsync(connection, positions) : [])
        {
            Add(position, start.Id, start.Sequence, query.KeptFrom, SentTexts.Of(start), isOfTrace: false);
        }

        return [.. matches.OrderByDescending(match => match.Place.Position)];

        void Add(long position, EntityId log, long sequence, DateTimeOffset at, SentText[] texts, bool isOfTrace)
        {
            var givenUpTo = query.After?.Position == position ? query.After.Value.Index : -1;
            matches.AddRange(
                from each in texts.Index()
                where each.Index > givenUpTo && !(at < query.From || at > query.To)
                let text = isOfTrace ? each.Item.Text : MatchingText(each.Item, at, query)
                where text is not null
                select new TextMatch(new MatchPlace(position, each.Index), log, sequence, at, each.Item with { Text = text }));
        }
    }

    private static string? MatchingText(SentText sent, DateTimeOffset at, TextQuery query) =>
        (sent.Translations.Any() ? query.Translated?.Find(sent.Message!, at) : null) ?? (query.Phrase.IsIn(sent.Text) ? sent.Text : null);

    private static Task<List<long>> PositionsAsync(DbConnection connection, string where, string order, params object[] values) =>
        connection.ListAsync(
            row => row.GetInt64(0),
            $"""
            SELECT rowid FROM embers_words WHERE rowid BETWEEN @p0 AND @p1 AND {where}
            ORDER BY {order} DESC LIMIT {CandidatesAtOnce}
            """,
            values);

    private async Task<List<long>> CandidatesAsync(DbConnection connection, TextQuery query, long low, long high)
    {
        List<Phrase> phrases = [query.Phrase, .. query.Translated?.Keys ?? []];
        if (query.Translated is { Keys: null } || phrases.Exists(phrase => phrase.Joined.Length == 0))
        {
            return await PositionsAsync(connection, "TRUE", "rowid", low, high);
        }

        if (!database.Dialect.HasGinIndex)
        {
            var match = string.Join(" OR ", phrases.Select(phrase => $"\"{phrase.Joined}\"{(phrase.IsUnfinished ? " *" : "")}"));
            return await PositionsAsync(connection, "embers_words MATCH @p2", "rowid", low, high, match);
        }

        const string HasPhrase = "(' ' || words || ' ') LIKE ANY (@p2)";
        string[] patterns = [.. phrases.Select(phrase => $"%{phrase.Spaced}%")];
        var newest = Math.Max(low, high - NewestRows);
        var positions = await PositionsAsync(connection, HasPhrase, "rowid", newest, high, patterns);
        if (positions.Count == CandidatesAtOnce || newest == low)
        {
            return positions;
        }

        // The sum keeps the planner from walking the whole table in order, in the hope of an early match.
        var everyWord = string.Join(" | ", phrases.Select(phrase =>
            string.Join(" & ", phrase.Joined.Split(' ').Select(word => $"'{word}'")) + (phrase.IsUnfinished ? ":*" : "")));
        var older = await PositionsAsync(
            connection,
            $"{SearchTables.PostgresWords} @@ CAST(@p3 AS tsquery) AND {HasPhrase}",
            "rowid + 0",
            low,
            newest - 1,
            patterns,
            everyWord);
        return [.. positions.Concat(older).Take(CandidatesAtOnce)];
    }
}
