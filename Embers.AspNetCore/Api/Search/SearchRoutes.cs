using Embers.Actors;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>Finds messages by their text, and tells their stories.</summary>
internal sealed class SearchRoutes(SearchIndex index, ReplayLog log, SeenReplay replay, TimeProvider clock)
{
    public const int MostHits = 200;

    private const string Instant = Paging.InstantHelp;
    private const string Which = $"Which one, if the id was used more than once; otherwise the latest. {Instant}";

    private static readonly TimeSpan WaitForIndex = TimeSpan.FromSeconds(3);

    private readonly TranslationSearch _translations = new(replay);

    public void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/v1").WithTags("Reads").Allows(Callers.Read);
        routes.MapGet("/search", (HttpRequest request) => SearchAsync(request))
            .Named("search", "The messages to any player or group that had some text, newest first.")
            .Query<string>("text", "Words that follow each other, in any case, with or without accents. Or a trace id.")
            .Query<string>("from", $"Sent at or after this. {Instant}")
            .Query<string>("to", $"Sent at or before this. {Instant}")
            .Paged(MostHits, 50);
        routes.MapGet("/players/{id}/messages/{message}/story", (HttpRequest request, string id, string message) =>
                StoryAsync(request, Audience.Player(id), message))
            .Named("playerStory", "What became of a message, sent to the player or to a group of theirs, as they had it.")
            .Query<string>("at", Which);
        routes.MapGet("/groups/{id}/messages/{message}/story", (HttpRequest request, string id, string message) =>
                StoryAsync(request, Audience.Group(id), message))
            .Named("groupStory", "What became of a group's message, with a page of the players who saw it.")
            .Query<string>("at", Which)
            .Paged();
    }

    private Task<SearchBody> SearchAsync(HttpRequest request)
    {
        var now = clock.GetUtcNow();
        var phrase = new Phrase(Query.Text(request, "text") ?? "");
        var query = new TextQuery(phrase, Paging.Instant(request, "from", now), Paging.Instant(request, "to", now))
        {
            Limit = Paging.Limit(request, MostHits, 50),
            After = Paging.After(request) is { } after ? LogSearch.ParsePlace(after) : null,
        };
        return SearchBody.FindAsync(index, log, _translations, query, WaitForIndex, request.HttpContext.RequestAborted);
    }

    private async Task<StoryBody> StoryAsync(HttpRequest request, Audience audience, string id)
    {
        var stop = request.HttpContext.RequestAborted;
        var lives = await log.LivesAsync(audience, stop);
        var at = Paging.Instant(request, "at", clock.GetUtcNow());
        var followed = await lives.LatestAsync(audience, Query.Id("message id", id), at, only: null)
            ?? throw new RefusedException(new Refused(RefusalReason.NotFound, await lives.WhyNoneAsync(audience, id)));
        var story = StoryBody.Of(await replay.TellAsync(lives, audience, followed, sights: null, stop));
        if (!audience.IsGroup)
        {
            return story;
        }

        await index.RequireCurrentAsync(stop);
        var seenBy = await new LogSearch(index.Database, log)
            .WitnessesAsync(lives, followed.Life, Paging.AfterId(request), Paging.Limit(request), stop);
        return story with
        {
            WasWatched = seenBy.Players.Count > 0 || Paging.After(request) is not null,
            SeenBy = seenBy.Players,
            Next = seenBy.More ? Paging.Encode(seenBy.Players[^1]) : null,
        };
    }
}

/// <summary>What became of one message.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Group">The group that it was sent to, or null.</param>
/// <param name="Channel">The channel that it went through, or null.</param>
/// <param name="Text">Its plain text after its last update.</param>
/// <param name="Outcome">waiting, showing, paused, answered, expired, closed, replaced, dropped or notAMember.</param>
/// <param name="Summary">Whether it was seen, in a sentence.</param>
/// <param name="Lines">The story in plain sentences, oldest first.</param>
internal sealed record StoryBody(
    string Id, string? Group, string? Channel, string Text, string Outcome, string Summary, StoryLineBody[] Lines)
{
    /// <summary>That text in the player's language.</summary>
    public string Words { get; init; } = "";

    /// <summary>shown, hiddenByStack, hiddenByQuestion, hiddenBySettings, notScrolledTo or noViewer; null if it has not shown.</summary>
    public string? Sight { get; init; }

    /// <summary>When it was sent, or null if that is pruned.</summary>
    public DateTime? SentAt { get; init; }

    /// <summary>When it came on screen, or null.</summary>
    public DateTime? ShownAt { get; init; }

    /// <summary>When it ended, or null.</summary>
    public DateTime? EndedAt { get; init; }

    /// <summary>The choice that was picked, or null.</summary>
    public string? Choice { get; init; }

    /// <summary>The player who answered, or null.</summary>
    public string? By { get; init; }

    /// <summary>Whether a viewer was attached while it was on screen.</summary>
    public bool WasWatched { get; init; }

    /// <summary>In a group's story: players who had it on screen with a viewer attached.</summary>
    public List<string>? SeenBy { get; init; }

    /// <summary>Pass it as after for more of those players. It is null after the last.</summary>
    public string? Next { get; init; }

    public static StoryBody Of(MessageStory story)
    {
        var outcome = System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(story.Outcome.ToString());
        StoryLineBody[] lines = [.. story.Lines.Select(line => new StoryLineBody(line.At.UtcDateTime, line.Text))];
        return new StoryBody(story.Id, story.Group, story.Channel, story.LastText, outcome, story.Summary, lines)
        {
            Words = story.Words,
            Sight = SightStory.NameOf(story.Sight),
            SentAt = story.SentAt?.UtcDateTime,
            ShownAt = story.ShownAt?.UtcDateTime,
            EndedAt = story.EndedAt?.UtcDateTime,
            Choice = story.Choice,
            By = story.By,
            WasWatched = story.WasWatched,
        };
    }
}

/// <summary>One sentence of a story, and the instant that it is about.</summary>
internal sealed record StoryLineBody(DateTime At, string Text);
