using System.Globalization;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>Java's date patterns, and Log4j's names for some of them.</summary>
internal static partial class JavaDate
{
    public static Func<DateTimeOffset, string> Formatter(string? pattern, string? zone, bool isVersion1, Place place)
    {
        if (pattern is "UNIX" or "UNIX_MILLIS")
        {
            return time =>
                (pattern == "UNIX" ? time.ToUnixTimeSeconds() : time.ToUnixTimeMilliseconds()).ToString(
                    CultureInfo.InvariantCulture);
        }

        pattern = pattern switch
        {
            "ISO8601" when !isVersion1 => "yyyy-MM-dd'T'HH:mm:ss,SSS",
            null or "" or "DEFAULT" or "ISO8601" => "yyyy-MM-dd HH:mm:ss,SSS",
            "ISO8601_BASIC" => "yyyyMMdd'T'HHmmss,SSS",
            "ABSOLUTE" => "HH:mm:ss,SSS",
            "COMPACT" => "yyyyMMddHHmmssSSS",
            "DATE" => "dd MMM yyyy HH:mm:ss,SSS",
            _ => pattern,
        };
        var local =
            zone is null ? TimeZoneInfo.Local
            : TimeZoneInfo.TryFindSystemTimeZoneById(zone, out var named) ? named
            : throw place.Failure($"'{zone}' is not a time zone.");
        var parts = Token().Matches(pattern).Select(token => Part(token.Value, place)).ToArray();
        return time =>
        {
            var there = TimeZoneInfo.ConvertTime(time, local);
            return string.Concat(parts.Select(part => part(there)));
        };
    }

    private static Func<DateTimeOffset, string> Part(string token, Place place)
    {
        static Func<DateTimeOffset, string> As(string format) =>
            time => time.ToString(format.Length == 1 ? $"%{format}" : format, CultureInfo.InvariantCulture);
        return token[0] switch
        {
            '\'' => _ => token == "''" ? "'" : token.Trim('\'').Replace("''", "'", StringComparison.Ordinal),
            'y' => As(token.Length == 2 ? "yy" : "yyyy"),
            'M' => As(token),
            'd' or 'H' or 'h' or 'm' or 's' => As(token[..Math.Min(2, token.Length)]),
            'S' or 'n' => As(new string('f', Math.Clamp(token.Length, 3, 7))),
            'E' => As(token.Length < 4 ? "ddd" : "dddd"),
            'a' => As("tt"),
            'X' or 'z' => As("zzz"),
            'Z' => time => As("zzz")(time).Remove(3, 1),
            'w' => time => ISOWeek.GetWeekOfYear(time.DateTime).ToString($"D{token.Length}", CultureInfo.InvariantCulture),
            var letter when char.IsAsciiLetter(letter) => throw place.Failure($"'{token}' is not supported in a date."),
            _ => _ => token,
        };
    }

    [GeneratedRegex("'(?:[^']|'')*'|([A-Za-z])\\1*|.")]
    private static partial Regex Token();
}
