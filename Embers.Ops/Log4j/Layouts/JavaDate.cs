using System.Globalization;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>The units of a date, from the smallest.</summary>
internal enum DateUnit
{
    Millisecond,
    Second,
    Minute,
    Hour,
    HalfDay,
    Day,
    Week,
    Month,
    Year,
}

/// <summary>A Java date pattern, in American English, whose weeks begin on Sunday.</summary>
internal sealed partial class JavaDate
{
    private static readonly DateTimeFormatInfo Names = CultureInfo.InvariantCulture.DateTimeFormat;

    private readonly PatternContext _context;
    private readonly Func<DateTimeOffset, string>[] _parts;
    private readonly bool _isFixed;

    // Log4j 2's converter has a formatter of its own. Everything else uses Java's SimpleDateFormat.
    private readonly bool _isSimple;

    private JavaDate(string pattern, TimeZoneInfo zone, bool isSimple, PatternContext context)
    {
        _context = context;
        _isSimple = isSimple;
        _isFixed = !isSimple && DateNames.IsFixed(pattern);
        Zone = zone;
        if (!isSimple && (pattern is "UNIX" or "UNIX_MILLIS"))
        {
            var divisor = pattern == "UNIX" ? 1000 : 1;
            _parts = [time => (time.ToUnixTimeMilliseconds() / divisor).ToString(CultureInfo.InvariantCulture)];
            return;
        }

        var tokens = Tokens(pattern);
        if (tokens.Find(token => PartOf(token) is null) is { } unknown)
        {
            context.Warn($"'{unknown}' means nothing in the date '{pattern}', so as in Log4j the date is {DateNames.Default}.");
            tokens = Tokens(DateNames.Default);
        }

        if (!isSimple && tokens.Contains("YY"))
        {
            context.Warn("'YY' in a date prints the last two digits of the week's year, which Log4j 2.19 garbles.");
        }

        _parts = [.. tokens.Select(token => PartOf(token)!)];
        Unit = tokens.Min(token => UnitOf(token[0]));
    }

    public TimeZoneInfo Zone { get; }

    /// <summary>The smallest unit that it prints, if any.</summary>
    public DateUnit? Unit { get; }

    /// <summary>The date of <c>%d{pattern}{zone}</c>.</summary>
    public static JavaDate OfConverter(IReadOnlyList<string> options, PatternContext context)
    {
        if (options.Count > 2)
        {
            context.Warn($"The locale '{options[2]}' of a date is ignored: names and weeks are those of American English.");
        }

        var pattern = DateNames.PatternOf(options is [var given, ..] ? given : DateNames.Default, context.Dialect);
        var zone = JavaZones.Find(options.ElementAtOrDefault(1), context);
        return new(pattern, zone, context.Dialect != Dialect.Version2, context);
    }

    /// <summary>The date of <c>${date:pattern}</c>.</summary>
    public static JavaDate OfLookup(string pattern, PatternContext context) => new(pattern, TimeZoneInfo.Local, true, context);

    public static int WeekOfYear(DateTime day) => ((SaturdayOf(day).DayOfYear - 1) / 7) + 1;

    public string Format(DateTimeOffset time)
    {
        var local = TimeZoneInfo.ConvertTime(time, Zone);
        return string.Concat(_parts.Select(part => part(local)));
    }

    private static DateTime SaturdayOf(DateTime day) =>
        day.AddDays(Math.Min(6 - (int)day.DayOfWeek, (DateTime.MaxValue - day).Days));

    private static List<string> Tokens(string pattern) => [.. Token().Matches(pattern).Select(token => token.Value)];

    private static DateUnit? UnitOf(char letter) => letter switch
    {
        'S' or 'n' => DateUnit.Millisecond,
        's' => DateUnit.Second,
        'm' => DateUnit.Minute,
        'H' or 'h' or 'K' or 'k' => DateUnit.Hour,
        'a' => DateUnit.HalfDay,
        'd' or 'D' or 'E' or 'F' or 'u' => DateUnit.Day,
        'w' or 'W' => DateUnit.Week,
        'M' or 'L' => DateUnit.Month,
        'y' or 'Y' => DateUnit.Year,
        _ => null,
    };

    private static Func<DateTimeOffset, int>? NumberOf(char letter) => letter switch
    {
        'M' or 'L' => time => time.Month,
        'w' => time => WeekOfYear(time.DateTime),
        'W' => time => (time.Day + 12 - (int)time.DayOfWeek) / 7,
        'D' => time => time.DayOfYear,
        'd' => time => time.Day,
        'F' => time => (time.Day + 6) / 7,
        'u' => time => time.DayOfWeek == DayOfWeek.Sunday ? 7 : (int)time.DayOfWeek,
        'H' => time => time.Hour,
        'k' => time => ((time.Hour + 23) % 24) + 1,
        'K' => time => time.Hour % 12,
        'h' => time => ((time.Hour + 11) % 12) + 1,
        'm' => time => time.Minute,
        's' => time => time.Second,
        'S' => time => time.Millisecond,
        _ => null,
    };

    private static string Digits(long number, int least) => number.ToString(CultureInfo.InvariantCulture).PadLeft(least, '0');

    /// <summary>An offset as +01, +0100 or +01:00, for a form of 1, 2 or 3.</summary>
    private static string Offset(TimeSpan offset, int form) =>
        (offset < TimeSpan.Zero ? "-" : "+")
        + offset.ToString(form switch { 1 => "hh", 2 => "hhmm", _ => @"hh\:mm" }, CultureInfo.InvariantCulture);

    [GeneratedRegex("''|'(?>(?:[^']|'')*)'?|([A-Za-z])\\1*|[^A-Za-z']+")]
    private static partial Regex Token();

    private Func<DateTimeOffset, string>? PartOf(string token)
    {
        var count = token.Length;
        return token[0] switch
        {
            '\'' => Quoted(token),
            'G' => _ => "AD",
            'y' => time => Year(time.Year, count),
            'Y' => time => Year(SaturdayOf(time.DateTime).Year, count),
            'L' when !_isSimple => null,
            'M' or 'L' when count >= 4 => time => Names.GetMonthName(time.Month),
            'M' or 'L' when count == 3 => time => Names.GetAbbreviatedMonthName(time.Month),
            'E' when count >= 4 => time => Names.GetDayName(time.DayOfWeek),
            'E' => time => Names.GetAbbreviatedDayName(time.DayOfWeek),
            'a' => time => time.Hour < 12 ? "AM" : "PM",
            'n' when _isFixed => time => Digits(time.Ticks % TimeSpan.TicksPerSecond * 100, 9)[..count],
            'X' when count <= 3 => time => time.Offset == TimeSpan.Zero && !_isFixed ? "Z" : Offset(time.Offset, count),
            'Z' when count == 1 || _isSimple => time => Offset(time.Offset, 2),
            'Z' => time => time.Offset == TimeSpan.Zero && count == 2 ? "Z" : Offset(time.Offset, 3),
            'z' => ZoneName(isLong: count >= 4),
            var letter when NumberOf(letter) is { } number => time => Digits(number(time), count),
            var letter when char.IsAsciiLetter(letter) => null,
            _ => _ => token,
        };
    }

    private static Func<DateTimeOffset, string> Quoted(string token)
    {
        var inside = token.Length > 1 && token.EndsWith('\'') ? token[1..^1] : token[1..];
        var text = token == "''" ? "'" : inside.Replace("''", "'", StringComparison.Ordinal);
        return _ => text;
    }

    private static string Year(int year, int count) => count == 2 ? Digits(year % 100, 2) : Digits(year, count);

    private Func<DateTimeOffset, string> ZoneName(bool isLong)
    {
        if (JavaZones.NameOf(Zone, isLong) is { } name)
        {
            return _ => name;
        }

        _context.Warn($"'z' in a date prints the zone {Zone.Id} as its offset, such as GMT+01:00, where Log4j prints its name.");
        return time => JavaZones.GmtName(time.Offset);
    }
}
