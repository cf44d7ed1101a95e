using Embers.Text;

namespace Embers.Host;

/// <summary>
/// Reads the words that commands and scripts share. Each throws a <see cref="UsageException"/> that names the cause.
/// </summary>
internal static class Operands
{
    public const string TargetHelp = "A player's id (or player:ID), group:NAME, or @a for everyone.";
    public const string TicksHelp = "How long it shows, in ticks of 50 ms, or 'forever'.";

    public static Audience Target(string text) => text switch
    {
        "@a" => Audience.Everyone,
        ['@', 'a' or 'e' or 'n' or 'p' or 'r' or 's'] or ['@', 'a' or 'e' or 'n' or 'p' or 'r' or 's', '[', ..] =>
            throw new UsageException($"Only the game knows whom '{text}' selects. Give a player's id, group:NAME or @a."),
        _ when text.StartsWith("group:", StringComparison.Ordinal) => Audience.Group(Id("group name", text["group:".Length..])),
        _ when text.StartsWith("player:", StringComparison.Ordinal) => Audience.Player(Id("player id", text["player:".Length..])),
        _ => Audience.Player(Id("player id", text)),
    };

    public static string Player(string text) => Target(text) is { IsGroup: false } player
        ? player.Id
        : throw new UsageException($"'{text}' is a group, and this takes one player.");

    public static string Group(string text) => text == "@a"
        ? Audience.Everyone.Id
        : Id("group name", text.StartsWith("group:", StringComparison.Ordinal) ? text["group:".Length..] : text);

    /// <summary>An id, where <paramref name="what"/> is, say, "channel name".</summary>
    public static string Id(string what, string text) =>
        Ids.Problem(what, text) is { } problem ? throw new UsageException(problem) : text;

    /// <summary>One of an enum's names, as the value of an option.</summary>
    public static T Word<T>(string option, string text)
        where T : struct, Enum
    {
        try
        {
            return Actors.ApiJson.Parse<T>(text, option);
        }
        catch (EmbersException e)
        {
            throw new UsageException(e.Message);
        }
    }

    public static Duration Ticks(string text) => Duration.TryParse(text, out var duration)
        ? duration
        : throw new UsageException($"TICKS is a whole number from 1, or 'forever', not '{text}'.");

    public static int TicksFromZero(string option, string text) =>
        int.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out var ticks) && ticks >= 0
            ? ticks
            : throw new UsageException($"{option} takes a whole number of ticks from 0, not '{text}'.");

    /// <summary>The values of <c>--arg K=V</c>.</summary>
    public static (string Name, string Value)[] Arguments(IEnumerable<string>? pairs, string option = "--arg") =>
    [
        .. (pairs ?? []).Select(pair => pair.Split('=', 2) is [{ Length: > 0 } name, var value]
            ? (name, value)
            : throw new UsageException($"{option} takes NAME=VALUE, not '{pair}'.")),
    ];
}
