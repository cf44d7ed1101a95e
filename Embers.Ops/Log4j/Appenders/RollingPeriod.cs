namespace Embers.Ops;

/// <summary>The stretches of time that each get a file.</summary>
/// <param name="Unit">The smallest unit in the date of the archives' names.</param>
/// <param name="Zone">The zone of that date.</param>
/// <param name="Interval">How many units a period has.</param>
/// <param name="IsAligned">Whether periods end at multiples of the interval, as with <c>modulate</c>.</param>
internal sealed record RollingPeriod(DateUnit Unit, TimeZoneInfo Zone, int Interval = 1, bool IsAligned = false)
{
    private const int LongestInterval = 1_000_000;
    private const int MostYears = 1000;

    /// <summary>When the period of a file that was begun at <paramref name="time"/> ends.</summary>
    public DateTimeOffset EndAfter(DateTimeOffset time)
    {
        var local = TimeZoneInfo.ConvertTime(time, Zone);
        var units = IsAligned ? Interval - (Ordinal(local.DateTime) % Interval) : Interval;
        return Add(new(StartOfUnit(local.DateTime), local.Offset), Math.Min(units, LongestInterval));
    }

    /// <summary>The last unit of a period, which names its archives.</summary>
    public DateTimeOffset LastUnit(DateTimeOffset end) => Add(end, -1);

    private int Ordinal(DateTime wall) => Unit switch
    {
        DateUnit.Year => wall.Year,
        DateUnit.Month => wall.Month - 1,
        DateUnit.Week => JavaDate.WeekOfYear(wall) - 1,
        DateUnit.Day => wall.DayOfYear,
        DateUnit.HalfDay => wall.Hour / 12,
        DateUnit.Hour => wall.Hour,
        DateUnit.Minute => wall.Minute,
        DateUnit.Second => wall.Second,
        _ => wall.Millisecond,
    };

    private DateTime StartOfUnit(DateTime wall) => Unit switch
    {
        DateUnit.Year => new(wall.Year, 1, 1),
        DateUnit.Month => new(wall.Year, wall.Month, 1),
        DateUnit.Week => wall.Date.AddDays(-(int)wall.DayOfWeek),
        DateUnit.Day => wall.Date,
        DateUnit.HalfDay => wall.Date.AddHours(wall.Hour / 12 * 12),
        DateUnit.Hour => wall.Date.AddHours(wall.Hour),
        DateUnit.Minute => wall.AddTicks(-(wall.Ticks % TimeSpan.TicksPerMinute)),
        DateUnit.Second => wall.AddTicks(-(wall.Ticks % TimeSpan.TicksPerSecond)),
        _ => wall.AddTicks(-(wall.Ticks % TimeSpan.TicksPerMillisecond)),
    };

    // Hours and less are lengths of time. Longer units follow the wall clock through a change to summer time.
    private DateTimeOffset Add(DateTimeOffset time, int units) => Unit switch
    {
        DateUnit.Year => AtWall(time.DateTime.AddYears(Math.Min(units, MostYears))),
        DateUnit.Month => AtWall(time.DateTime.AddMonths(Math.Min(units, MostYears * 12))),
        DateUnit.Week => AtWall(time.DateTime.AddDays(7 * Math.Min(units, MostYears * 52))),
        DateUnit.Day => AtWall(time.DateTime.AddDays(units)),
        DateUnit.HalfDay => AtWall(time.DateTime.AddHours(12 * units)),
        DateUnit.Hour => time.AddHours(units),
        DateUnit.Minute => time.AddMinutes(units),
        DateUnit.Second => time.AddSeconds(units),
        _ => time.AddMilliseconds(units),
    };

    private DateTimeOffset AtWall(DateTime wall) => new(wall, Zone.GetUtcOffset(wall));
}
