using System.Globalization;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>Reads the times of one log's entries, in order. A time with no date takes its day from the entry before.</summary>
internal sealed partial class EntryTimes(TimeProvider clock, LogReadOptions options)
{
    // Threads log a little out of order, and the end of summer time sets the clock back by an hour. More is a new day.
    private static readonly TimeSpan LongestStepBack = TimeSpan.FromMinutes(90);
    private static readonly TimeSpan LatestStraggler = TimeSpan.FromMinutes(5);

    private readonly HashSet<string> _said = [];
    private DateTimeOffset? _last;

    /// <summary>The time of the latest entry; before the first, the start of the first day, or now.</summary>
    public DateTimeOffset Last => _last ?? (options.FirstDay is { } day ? Local(day.ToDateTime(default)) : clock.GetLocalNow());

    private string Remedy =>
        FormattableString.Invariant($"so days are counted from {Last:yyyy-MM-dd}. Give the first day with --date.");

    public DateTimeOffset Read(string text, Place place)
    {
        if (Parse(text, place) is { } time)
        {
            _last = time;
        }
        else
        {
            WarnOnce("time", place, $"The time '{text}' cannot be read, so such entries take the time of the entry before.");
        }

        return Last;
    }

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static DateTime? Day(int year, int month, int day) =>
        year is > 1 and < 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;

    [GeneratedRegex(@"^(?<date>.{0,40}?)[ T]?(?<h>[01]?[0-9]|2[0-3]):(?<m>[0-5][0-9])"
        + "(?::(?<s>[0-5][0-9])(?:[.,:](?<f>[0-9]{1,9}))?)?"
        + @" ?(?<zone>Z|(?<sign>[+-])(?<zh>0[0-9]|1[0-3]):?(?<zm>[0-5][0-9])?)?$")]
    private static partial Regex Stamp();

    [GeneratedRegex("^(?<y>[0-9]{4})[-/.]?(?<mo>[0-9]{2})[-/.]?(?<d>[0-9]{2})$")]
    private static partial Regex NumberedDate();

    [GeneratedRegex(@"^(?<d>[0-9]{2})(?<name>.*\p{L}.*?)(?<y>[0-9]{4})$")]
    private static partial Regex NamedDate();

    private DateTimeOffset? Parse(string text, Place place)
    {
        if (Stamp().Match(text.Trim()) is not { Success: true } stamp)
        {
            return null;
        }

        var ticks = long.Parse(stamp.Groups["f"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture);
        var time = new TimeSpan(Number(stamp, "h"), Number(stamp, "m"), Number(stamp, "s")) + TimeSpan.FromTicks(ticks);
        var date = stamp.Groups["date"].Value;
        var written = DayOf(date, place);
        if (written is null && date.Length > 0)
        {
            WarnOnce("date", place, $"The date '{date}' cannot be read, {Remedy}");
        }
        else if (written is null && _last is null && options.FirstDay is null)
        {
            options.Report(place.Note($"The log's times have no date, {Remedy}"));
        }

        var wall = (written ?? DayAfterLast(time)) + time;
        if (!stamp.Groups["zone"].Success)
        {
            return Local(wall);
        }

        var offset = new TimeSpan(Number(stamp, "zh"), Number(stamp, "zm"), 0);
        return new DateTimeOffset(wall, stamp.Groups["sign"].Value == "-" ? -offset : offset);
    }

    private DateTime? DayOf(string date, Place place)
    {
        if (NumberedDate().Match(date) is { Success: true } numbered)
        {
            return Day(Number(numbered, "y"), Number(numbered, "mo"), Number(numbered, "d"));
        }

        if (NamedDate().Match(date) is not { Success: true } named
            || MonthNames.Find(named.Groups["name"].Value) is not [var month, .. var others])
        {
            return null;
        }

        if (options.FirstDay is not null && others.Contains(Last.Month))
        {
            month = Last.Month;
        }
        else if (others.Length > 0 && month != options.FirstDay?.Month)
        {
            WarnOnce("month", place, $"The month of '{date}' differs between languages, and is read as month {month}. "
                + "If that is wrong, give the first day with --date.");
        }

        return Day(Number(named, "y"), month, Number(named, "d"));
    }

    private DateTime DayAfterLast(TimeSpan time)
    {
        var day = Last.Date;
        var step = time - Last.TimeOfDay;
        if (_last is null || day.Year is 1 or 9999)
        {
            return day;
        }

        if (step < -LongestStepBack)
        {
            return day.AddDays(1);
        }

        return step > TimeSpan.FromDays(1) - LatestStraggler ? day.AddDays(-1) : day;
    }

    private DateTimeOffset Local(DateTime wall) => new(wall, clock.LocalTimeZone.GetUtcOffset(wall));

    private void WarnOnce(string kind, Place place, string message)
    {
        if (_said.Add(kind))
        {
            options.Report(place.Warning(message));
        }
    }
}
