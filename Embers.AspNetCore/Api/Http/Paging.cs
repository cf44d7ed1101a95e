using System.Buffers.Text;
using System.Text;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>The parameters of the routes that read a page at a time.</summary>
internal static class Paging
{
    public const string InstantHelp = "ISO 8601 (UTC unless it says), or a span ago such as 10m.";

    private const int Most = 1000;
    private const int Usual = 100;

    public static RouteHandlerBuilder Paged(this RouteHandlerBuilder route, int most = Most, int usual = Usual) => route
        .Query<string>("after", "The value of next in the page before.")
        .Query<int>("limit", $"Up to {most}; {usual} unless given.");

    public static int Limit(HttpRequest request, int most = Most, int usual = Usual) =>
        (int)(Query.Number(request, "limit", 1, most) ?? usual);

    public static string? After(HttpRequest request) => Query.Text(request, "after") is { Length: > 0 } after ? after : null;

    /// <summary>A place that holds an id, in a form that needs no escaping in a URL.</summary>
    public static string Encode(string place) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(place));

    /// <summary>What was given to <see cref="Encode"/>, or the empty string for the first page.</summary>
    public static string AfterId(HttpRequest request)
    {
        var after = After(request) ?? "";
        var place = Base64Url.IsValid(after) ? Encoding.UTF8.GetString(Base64Url.DecodeFromChars(after)) : null;
        return place is not null && Encode(place) == after && !place.Any(char.IsControl) ? place : throw NotAPlace();
    }

    public static EmbersException NotAPlace() => new("The parameter after takes the 'next' of an earlier page, as it came.");

    /// <summary>A time for a route that has no player, and so no first message for +N to count from.</summary>
    public static DateTimeOffset? Instant(HttpRequest request, string name, DateTimeOffset now) =>
        Query.Time(request, name, now) is { } time
            ? time.Instant ?? throw new EmbersException($"The parameter {name} takes an instant or a span ago, and not +N.")
            : null;
}
