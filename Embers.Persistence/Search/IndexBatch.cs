using System.Data.Common;
using Embers.Text;
using static Embers.Persistence.BulkRows;

namespace Embers.Persistence;

/// <summary>
/// What some rows of the journal add to the <see cref="SearchTables"/>. Each table takes its rows in one statement.
/// </summary>
internal sealed class IndexBatch(Dialect dialect)
{
    // PostgreSQL's index takes a megabyte of words from a row.
    private const int MostCharacters = 200_000;

    private readonly SortedList<long, string> _words = [];
    private readonly Dictionary<long, (long Low, long High)> _minutes = [];
    private readonly Dictionary<Audience, (long At, long Position)> _audiences = [];
    private readonly List<(string Place, string Player, long At, long Sequence, bool IsThere)> _presence = [];

    public static long MinuteOf(DateTimeOffset at) => at.ToUnixTimeMilliseconds() / TimeSpan.MillisecondsPerMinute;

    public void Add(TailRow row, EntityEvent happened)
    {
        var texts = SentTexts.Of(happened);
        var presence = PresenceIn(happened);
        if (texts.Length > 0)
        {
            AddWords(row.Position, happened.At, texts, happened.TraceId);
        }

        if (presence is var (place, at, isThere))
        {
            AddPresence(place, row.Log.Audience.Id, at, row.Sequence, isThere);
        }

        // What time alone does to a log is no activity.
        if (texts.Length > 0 || presence is not null)
        {
            AddActivity(row.Log.Audience, happened.At, row.Position);
        }

        if (happened is GroupJoined joined)
        {
            AddActivity(Audience.Group(joined.Group), happened.At, row.Position);
        }
    }

    /// <summary>Adds the messages, the groups and the session that a pruned log starts with, under the row that marks its start.</summary>
    public void AddStart(EntityState start, long position)
    {
        if (SentTexts.Of(start) is [_, ..] texts)
        {
            AddWords(position, DateTimeOffset.UnixEpoch, texts, trace: null);
        }

        if (!start.Id.IsPlayer)
        {
            return;
        }

        foreach (var place in start.InSession ? start.Groups.Add(SearchTables.Sessions) : start.Groups)
        {
            AddPresence(place, start.Id.Audience.Id, DateTimeOffset.UnixEpoch, start.Sequence, isThere: true);
        }

        foreach (var audience in start.Groups.Select(Audience.Group).Append(start.Id.Audience))
        {
            // What was pruned is older than any event that is left.
            AddActivity(audience, start.At, position: 0);
        }
    }

    public async Task WriteAsync(DbConnection connection)
    {
        await connection.InsertRowsAsync(
            dialect,
            $"embers_words (rowid, words) SELECT {NumberIn(0)}, value->>1",
            _words.Select(each => new object[] { each.Key, each.Value }));
        await connection.InsertRowsAsync(
            dialect,
            $"embers_minutes SELECT {NumberIn(0)}, {NumberIn(1)}, {NumberIn(2)}",
            _minutes.Select(each => new object[] { each.Key, each.Value.Low, each.Value.High }),
            $"""
            ON CONFLICT (minute) DO UPDATE SET low = {dialect.Least}(embers_minutes.low, excluded.low),
              high = {dialect.Greatest}(embers_minutes.high, excluded.high)
            """);
        await connection.InsertRowsAsync(
            dialect,
            $"embers_audiences SELECT {NumberIn(0)}, value->>1, {NumberIn(2)}, {NumberIn(3)}",
            _audiences.Select(each => new object[] { each.Key.IsGroup, each.Key.Id, each.Value.At, each.Value.Position }),
            """
            ON CONFLICT (is_group, id) DO UPDATE SET at = excluded.at, ordering = excluded.ordering
            WHERE embers_audiences.ordering < excluded.ordering
            """);
        await connection.InsertRowsAsync(
            dialect,
            $"embers_presence SELECT value->>0, value->>1, {NumberIn(2)}, {NumberIn(3)}, {NumberIn(4)}",
            _presence.Select(each => new object[] { each.Place, each.Player, each.At, each.Sequence, each.IsThere }),
            "ON CONFLICT DO NOTHING");
    }

    private static (string Place, DateTimeOffset At, bool IsThere)? PresenceIn(EntityEvent happened) => happened switch
    {
        GroupJoined e => (e.Group, e.At, true),
        GroupLeft e => (e.Group, e.At, false),
        SessionStarted e => (SearchTables.Sessions, e.At, true),
        SessionEnded e => (SearchTables.Sessions, e.At, false),
        _ => null,
    };

    private void AddWords(long position, DateTimeOffset at, SentText[] texts, string? trace)
    {
        var parts = texts.SelectMany(sent => sent.Translations.Prepend(sent.Text)).Prepend(trace ?? "");
        var words = string.Join(' ', parts.Select(Words.Of).Where(each => each.Length > 0));
        _words[position] = words.Length > MostCharacters ? words[..words.LastIndexOf(' ', MostCharacters)] : words;
        var (low, high) = _minutes.GetValueOrDefault(MinuteOf(at), (position, position));
        _minutes[MinuteOf(at)] = (Math.Min(low, position), Math.Max(high, position));
    }

    private void AddPresence(string place, string player, DateTimeOffset at, long sequence, bool isThere) =>
        _presence.Add((place, player, at.ToUnixTimeMilliseconds(), sequence, isThere));

    private void AddActivity(Audience audience, DateTimeOffset at, long position)
    {
        if (position >= _audiences.GetValueOrDefault(audience).Position)
        {
            _audiences[audience] = (at.ToUnixTimeMilliseconds(), position);
        }
    }
}
