using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Tells input that was meant to narrow or change a command, and that the command does not take, from a harmless extra such as a
/// cache buster or a trace id. To ignore the first would do more, or something other, than its sender asked.
/// </summary>
internal static class StrayInput
{
    // The API's own words, and those that other APIs use to narrow or soften a command.
    private static readonly HashSet<string> Meaningful = new(StringComparer.OrdinalIgnoreCase)
    {
        "id", "ids", "message", "messages", "messageId", "messageIds", "msg", "msgId",
        "channel", "channels", "channelId", "channelName", "name", "queue",
        "player", "players", "playerId", "playerIds", "member", "members", "group", "groups", "groupId", "target", "to",
        "markup", "text", "nbt", "args", "arguments", "steps", "step", "choice", "opening",
        "mode", "stop", "replace", "interrupt",
        "duration", "durationTicks", "ticks", "seconds", "minutes", "hours", "ttl", "lifetime",
        "expires", "expiresAt", "expiresIn",
        "whileWatched", "notBefore", "notAfter", "delay", "at", "before", "after", "from", "since", "until", "olderThan",
        "only", "except", "exclude", "keep", "filter", "prefix", "limit", "scope", "dryRun", "idempotencyKey",
    };

    /// <summary>One sentence on why a name that is not known cannot be ignored; or null if it can.</summary>
    /// <param name="what">What leads the name, such as "parameter " or "field ".</param>
    /// <param name="name">The name as it was given.</param>
    /// <param name="known">The names that are read in that place.</param>
    public static string? Problem(string what, string name, IEnumerable<string> known)
    {
        var names = known.ToList();

        // A short word is a slip away from too many others: v and sid are not slips for id.
        if (KnownKeys.Meant(name, names.Where(each => each.Length > 3)) is { } meant)
        {
            return $"There is no {what}{name}. Did you mean {meant}? Nothing was changed.";
        }

        var takes = names.Count == 0 ? "" : $" It takes {string.Join(", ", names)}.";
        return Meaningful.Contains(string.Concat(name.Where(char.IsLetter)))
            ? $"This command has no {what}{name}, and would do something else without it, so nothing was changed.{takes}"
            : null;
    }
}
