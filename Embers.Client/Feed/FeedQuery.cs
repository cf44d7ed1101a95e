using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Which events of the feed to read.</summary>
public sealed record FeedQuery : IRequest
{
    /// <summary>The cursor that skips all that has happened so far.</summary>
    public const string Now = "now";

    /// <summary>The most events that a page may hold.</summary>
    public const int MaxLimit = 1000;

    /// <summary>
    /// An event's cursor, a page's <see cref="FeedPage.Next"/>, or <see cref="Now"/>. Null starts at the oldest.
    /// </summary>
    public string? After { get; init; }

    /// <summary>The most events to give, from 1 to <see cref="MaxLimit"/>. The default is 100.</summary>
    public int Limit { get; init; } = 100;

    /// <summary>How long to wait for an event if there is none yet. After that the page is empty.</summary>
    public TimeSpan Wait { get; init; }

    /// <summary>Only events of these types. Empty means every type.</summary>
    public ImmutableArray<FeedEventType> Types { get; init; } = [];

    /// <summary>Only events whose <see cref="FeedEvent.Player"/> is this.</summary>
    public string? Player { get; init; }

    /// <summary>Only events whose <see cref="FeedEvent.Group"/> is this.</summary>
    public string? Group { get; init; }

    // A cluster's proxy has no database. Any audience can read the feed for it, and holds up nothing by doing so.
    Audience IRequest.To => Audience.Everyone;
}

/// <summary>Events of the feed, oldest first.</summary>
/// <param name="Events">The events. There may be none.</param>
/// <param name="Next">The cursor to read on from. It also passes the events that the query left out.</param>
public sealed record FeedPage(ImmutableArray<FeedEvent> Events, string Next);
