using System.Globalization;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>A message that had the text, and what became of it.</summary>
/// <param name="Log">The log that holds it.</param>
/// <param name="Id">Its id.</param>
/// <param name="Text">The text that matched.</param>
/// <param name="At">When it was given that text.</param>
internal sealed record SearchHit(EntityId Log, string Id, string Text, DateTimeOffset At)
{
    /// <summary>Null if its log cannot be read there.</summary>
    public MessageLife? Life { get; init; }

    /// <summary>For a group's message: the first of the players who had it on screen with a viewer attached.</summary>
    public Witnesses? SeenBy { get; init; }
}

/// <summary>Some of the players who saw a message, in the order of their ids, and whether there are more.</summary>
internal sealed record Witnesses(List<string> Players, bool More);

/// <summary>Answers the questions that reach across players, from the <see cref="SearchIndex"/> and the log.</summary>
internal sealed class LogSearch(Database database, ReplayLog log)
{
    private const int WitnessesInHit = 25;
    private const int EventsForHit = 200;

    public static MatchPlace ParsePlace(string text)
    {
        var invariant = CultureInfo.InvariantCulture;
        return text.Split('.') is [var first, var second]
            && long.TryParse(first, NumberStyles.None, invariant, out var position)
            && int.TryParse(second, NumberStyles.None, invariant, out var index)
            ? new MatchPlace(position, index)
            : throw new EmbersException("That is not a place in the hits: pass the 'next' of an earlier page, as it came.");
    }

    /// <summary>A page of hits, newest first, and the place to go on from if there may be more.</summary>
    public async Task<(List<SearchHit> Hits, string? Next)> FindAsync(TextQuery query, CancellationToken cancellationToken)
    {
        var extent = await log.Source.ExtentAsync(cancellationToken);
        var unpruned = query with { KeptFrom = extent.From };
        var (matches, next) = await new TextSearch(database).FindAsync(unpruned, cancellationToken);
        var reader = new LifeReader(log.Source, extent, log.Now(extent), cancellationToken) { MostEvents = EventsForHit };
        List<SearchHit> hits = [];
        foreach (var match in matches)
        {
            hits.Add(await DescribeAsync(reader, match, cancellationToken));
        }

        return (hits, next is { } place ? FormattableString.Invariant($"{place.Position}.{place.Index}") : null);
    }

    /// <summary>The players who had a group's message on screen with a viewer attached.</summary>
    public async Task<Witnesses> WitnessesAsync(
        LifeReader reader, MessageLife life, string after, int limit, CancellationToken cancellationToken)
    {
        if (life.Showings() is not [var first, ..] showings)
        {
            return new Witnesses([], false);
        }

        var span = first with { To = showings[^1].UpTo(reader.Now).To };
        List<string> players = [];
        List<string> candidates;
        do
        {
            candidates =
                await new AudienceLists(database).PresentAsync(life.Found.Id.Group!, span, after, limit + 1, cancellationToken);
            foreach (var player in candidates.TakeWhile(_ => players.Count <= limit))
            {
                after = player;
                if (await SawAsync(reader, life, player))
                {
                    players.Add(player);
                }
            }
        }
        while (players.Count <= limit && candidates.Count > limit);

        return new Witnesses([.. players.Take(limit)], players.Count > limit);
    }

    private static async Task<bool> SawAsync(LifeReader reader, MessageLife life, string player)
    {
        try
        {
            return new PlayerShare(life, await reader.HistoryAsync(Audience.Player(player)), reader.Now).WasWatched;
        }
        catch (DamagedLogException)
        {
            return false;
        }
    }

    private async Task<SearchHit> DescribeAsync(LifeReader reader, TextMatch match, CancellationToken cancellationToken)
    {
        var (place, entity, sequence, at, sent) = match;
        var hit = new SearchHit(entity, sent.Id, sent.Text, at);
        try
        {
            if (await reader.AtAsync(entity, sequence, at, hit.Id, place.Index) is not { Life: var life })
            {
                return hit;
            }

            var seenBy = entity.Group is null ? null : await WitnessesAsync(reader, life, "", WitnessesInHit, cancellationToken);

            // A change of arguments is found by its values alone.
            return hit with { Text = sent.Message is null ? life.Message.PlainText : sent.Text, Life = life, SeenBy = seenBy };
        }
        catch (EmbersException)
        {
            // The log is damaged, or is being pruned. The text was sent all the same.
            return hit;
        }
    }
}
