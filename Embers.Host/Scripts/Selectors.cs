using System.Text.RegularExpressions;
using Embers.Text;

namespace Embers.Host;

/// <summary>Turns Minecraft's selectors into targets, as far as that can be done with no game to ask.</summary>
internal static partial class Selectors
{
    /// <param name="word">A target or a selector.</param>
    /// <param name="self">The target or selector that <c>execute as</c> gave, which <c>@s</c> then means.</param>
    /// <param name="player">The value of <c>--player</c>.</param>
    /// <param name="warn">Told of each filter that is taken to hold.</param>
    public static string Resolve(string word, string? self, string? player, Action<string> warn)
    {
        if (Selector().Match(word) is not { Success: true } selector)
        {
            return word;
        }

        var kind = selector.Groups["kind"].Value;
        var filters = selector.Groups["filters"].Value.Trim();
        if (kind is "e" or "n" && !OfPlayers().IsMatch(filters))
        {
            throw new EmbersException($"'{word}' selects entities, and only players have screens.");
        }

        var name = Name().Match(filters);
        if (OfPlayers().Replace(Name().Replace(filters, ""), "").Trim(' ', ',') is { Length: > 0 } rest)
        {
            warn(
                $"Only the game can test [{rest}], "
                + $"so it is taken to hold{(kind is "a" or "e" && !name.Success ? " for everyone" : "")}.");
        }

        return kind switch
        {
            _ when name.Success => $"player:{name.Groups["name"].Value}",
            "a" or "e" => "@a",
            "s" when self is not null => Resolve(self, null, player, warn),
            _ when player is not null => $"player:{player}",
            _ => throw new EmbersException($"@{kind} needs to know the player: add --player NAME."),
        };
    }

    /// <summary>The name of the one player whom a selector in a text component means, or null if only the game knows.</summary>
    public static string? NameOf(string selector, string? self, string? player) => (selector, self) switch
    {
        ("@s" or "@p", null or "@p") or ("@p", _) => player,
        ("@s", not ['@', ..]) => self,
        _ => null,
    };

    [GeneratedRegex(@"^@(?<kind>[aenprs])(?:\[(?<filters>.*)\])?$")]
    private static partial Regex Selector();

    [GeneratedRegex("""(?:^|,)\s*name\s*=\s*(?:"(?<name>[^"]*)"|'(?<name>[^']*)'|(?<name>[^!,\s][^,\s]*))""")]
    private static partial Regex Name();

    [GeneratedRegex(@"(?:^|,)\s*type\s*=\s*(?:minecraft:)?player\b")]
    private static partial Regex OfPlayers();
}
