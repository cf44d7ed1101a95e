using System.Globalization;
using System.Text.RegularExpressions;

namespace Embers.Text;

/// <summary>Where an argument goes in a translation. It is filled before layout, and is never stored or sent.</summary>
/// <param name="Name">The argument's name. That of <c>%s</c> or <c>%2$s</c> is its place, counted from 1.</param>
/// <param name="Source">The placeholder as it is written, which shows if there is no such argument.</param>
/// <param name="NumberFormat">What follows the per cent sign if it formats a number, such as <c>02d</c> or <c>.1f</c>.</param>
internal sealed partial record Placeholder(string Name, string Source, string? NumberFormat = null) : Inline
{
    public bool IsByPlace => Source[0] == '%';

    internal override string PlainText => Source;

    public static string NameOfPlace(int place) => place.ToString(CultureInfo.InvariantCulture);

    /// <summary>The placeholder that starts at a position, or null.</summary>
    /// <param name="text">A translation.</param>
    /// <param name="at">The position.</param>
    /// <param name="unnumbered">How many placeholders with neither a name nor a number have been read.</param>
    public static Placeholder? Read(string text, int at, ref int unnumbered)
    {
        if (Syntax().Match(text, at) is not { Success: true } match)
        {
            return null;
        }

        if (match.Groups["name"] is { Success: true } name)
        {
            return new(name.Value, match.Value);
        }

        var place = match.Groups["place"] is { Success: true } given
            ? int.Parse(given.Value, CultureInfo.InvariantCulture)
            : ++unnumbered;
        var format = match.Groups["format"];
        return new(NameOfPlace(place), match.Value, format.Success ? format.Value : null);
    }

    // A sign counts only where it cannot be prose, as it is in "50%+fire" and "50%-discount".
    [GeneratedRegex(
        @"\G(?:\{\{ ?(?<name>[\p{L}_][\w.-]{0,255}) ?\}\}|\{(?<name>[\p{L}_][\w.-]{0,255})\}"
        + @"|%(?:(?<place>[0-9]{1,3})\$)?(?:s|(?<format>(?:(?<![0-9]%)\+|-(?=[1-9]))?[0-9.,]{0,6}[df])))")]
    private static partial Regex Syntax();
}
