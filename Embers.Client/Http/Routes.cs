using System.Globalization;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Writes the paths and queries of requests. An id that a URL cannot hold is thrown as a refusal.</summary>
internal static class Routes
{
    public static string Of(Audience to) =>
        to.IsGroup ? $"v1/groups/{Part("group name", to.Id)}" : $"v1/players/{Part("player id", to.Id)}";

    public static string Outcome(GetOutcome read, TimeSpan wait)
    {
        var sending = read.Sending is null ? "" : $"&sending={Uri.EscapeDataString(read.Sending)}";
        return $"{Of(read.To)}/messages/{Part("message id", read.Id)}/outcome?wait={Seconds(wait)}{sending}";
    }

    public static string Checkpoint(Audience to, string channel) => $"{Of(to)}/channels/{Part("channel name", channel)}/checkpoint";

    public static string Label(string label) => $"v1/labels/{Part("label", label)}";

    public static string Feed(FeedQuery query)
    {
        // The types are always named, so that a later server sends none that this client cannot read.
        var types = query.Types.IsDefaultOrEmpty ? [.. Enum.GetValues<FeedEventType>()] : query.Types;
        var after = query.After is null ? "" : $"&after={Uri.EscapeDataString(query.After)}";
        var player = query.Player is null ? "" : $"&player={Part("player id", query.Player)}";
        var group = query.Group is null ? "" : $"&group={Part("group name", query.Group)}";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"v1/feed?limit={query.Limit}&wait={Seconds(query.Wait)}&type={string.Join(',', types)}{after}{player}{group}");
    }

    /// <summary>How long a server holds a request that asks to wait so long.</summary>
    public static TimeSpan Held(TimeSpan wait) => wait == Timeout.InfiniteTimeSpan
        ? ApiJson.LongestWait
        : TimeSpan.FromTicks(Math.Clamp(wait.Ticks, 0, ApiJson.LongestWait.Ticks));

    public static string Part(string what, string id) => Ids.Problem(what, id) is { } problem
        ? throw new RefusedException(new Refused(RefusalReason.Invalid, problem))
        : Uri.EscapeDataString(id);

    private static string Seconds(TimeSpan wait) => Held(wait).TotalSeconds.ToString("0.###", CultureInfo.InvariantCulture);
}
