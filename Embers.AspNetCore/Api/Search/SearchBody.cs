using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>A page of the messages that had some text, newest first.</summary>
/// <param name="Hits">The messages.</param>
/// <param name="Next">Pass it as after for the next page. It is null after the last.</param>
/// <param name="Behind">True if the index has yet to take in the newest events, so that recent hits may be missing.</param>
internal sealed record SearchBody(HitBody[] Hits, string? Next, bool Behind)
{
    /// <summary>Set if the span that was searched starts before this instant, up to which the log has been pruned.</summary>
    public DateTime? PrunedBefore { get; init; }

    public static async Task<SearchBody> FindAsync(
        SearchIndex index, ReplayLog log, TranslationSearch translations, TextQuery query, TimeSpan patience,
        CancellationToken cancellationToken)
    {
        if (query.From > query.To)
        {
            throw new EmbersException("The search starts later than it ends, so it could find nothing.");
        }

        var keptFrom = (await log.Source.ExtentAsync(cancellationToken)).From;
        var isCurrent = await index.CatchUpAsync(patience, cancellationToken);
        query = query with { Translated = await translations.PrepareAsync(query, cancellationToken) };
        var (hits, next) = await new LogSearch(index.Database, log).FindAsync(query, cancellationToken);
        return new SearchBody([.. hits.Select(hit => HitBody.Of(hit, query.Phrase))], next, !isCurrent)
        {
            PrunedBefore = (query.From ?? DateTimeOffset.UnixEpoch) < keptFrom && keptFrom > DateTimeOffset.UnixEpoch
                ? keptFrom.UtcDateTime
                : null,
        };
    }
}

/// <summary>A message that had the text.</summary>
/// <param name="Player">The player whom it was sent to, or null.</param>
/// <param name="Group">The group that it was sent to, or null.</param>
/// <param name="Channel">The channel that it went through, or null.</param>
/// <param name="Id">Its id.</param>
/// <param name="Text">Its plain text then, in a language that has the phrase.</param>
/// <param name="At">When it was sent, or updated to this text.</param>
internal sealed record HitBody(string? Player, string? Group, string? Channel, string Id, string Text, DateTime At)
{
    /// <summary>A line of that text, from shortly before the phrase.</summary>
    public string Excerpt { get; init; } = "";

    /// <summary>waiting, showing, paused or ended; null if its log cannot be read.</summary>
    public string? State { get; init; }

    /// <summary>answered, expired, closed or dropped; null if it has not ended.</summary>
    public string? Outcome { get; init; }

    /// <summary>The choice that was picked, or null.</summary>
    public string? Choice { get; init; }

    /// <summary>The player who answered, or null.</summary>
    public string? By { get; init; }

    /// <summary>When it began to show, or null if it has not.</summary>
    public DateTime? ShownAt { get; init; }

    /// <summary>When it ended, or null if it has not.</summary>
    public DateTime? EndedAt { get; init; }

    /// <summary>
    /// For a group's message: the first players who had it on screen with a viewer attached. Its story has all.
    /// </summary>
    public string[]? SeenBy { get; init; }

    /// <summary>Whether more players saw it than those.</summary>
    public bool SeenByMore { get; init; }

    public static HitBody Of(SearchHit hit, Phrase phrase)
    {
        var legible = hit.Text.Replace(Inline.ObjectReplacement, "[…]", StringComparison.Ordinal);
        var ending = hit.Life?.Ending;
        var player = hit.Log.Group is null ? hit.Log.Audience.Id : null;
        return new HitBody(player, hit.Log.Group, hit.Log.Channel, hit.Id, hit.Text, hit.At.UtcDateTime)
        {
            Excerpt = AspNetCore.Excerpt.Around(legible, phrase.Text, 200),
            State = hit.Life switch
            {
                null => null,
                { Ending: not null } => "ended",
                { IsHeld: true } => "paused",
                { Shown: null } => "waiting",
                _ => "showing",
            },
            Outcome = ending?.Turn.Kind switch
            {
                null => null,
                TurnKind.Answered => "answered",
                TurnKind.Expired => "expired",
                TurnKind.Dropped => "dropped",
                _ => "closed",
            },
            Choice = ending?.Turn.Choice,
            By = ending?.Turn.By,
            ShownAt = hit.Life?.Shown?.FirstShownAt.UtcDateTime,
            EndedAt = ending?.Event.At.UtcDateTime,
            SeenBy = hit.SeenBy?.Players.ToArray(),
            SeenByMore = hit.SeenBy?.More == true,
        };
    }
}
