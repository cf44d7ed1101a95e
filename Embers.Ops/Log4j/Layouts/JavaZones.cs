using System.Globalization;
using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>Time zones by the ids that Java knows.</summary>
internal static partial class JavaZones
{
    public static TimeZoneInfo Find(string? id, PatternContext context)
    {
        if (id is null)
        {
            return TimeZoneInfo.Local;
        }

        if (Offset().Match(id) is { Success: true } match)
        {
            var minutes = (Number(match.Groups["hours"]) * 60) + Number(match.Groups["minutes"]);
            var offset = TimeSpan.FromMinutes(match.Groups["sign"].Value == "-" ? -minutes : minutes);
            return Fixed(id == "GMT" ? id : GmtName(offset), offset);
        }

        if (!id.Contains('\0') && TimeZoneInfo.TryFindSystemTimeZoneById(LongId(id), out var zone))
        {
            return zone;
        }

        context.Warn($"'{id}' is not a time zone, so as in Log4j the time is GMT.");
        return Fixed("GMT", TimeSpan.Zero);
    }

    /// <summary>The name that Java prints for a zone, or null for one that has a name of its own, such as CET.</summary>
    public static string? NameOf(TimeZoneInfo zone, bool isLong) => zone.Id switch
    {
        "UTC" or "Etc/UTC" or "Etc/UCT" or "Universal" => isLong ? "Coordinated Universal Time" : "UTC",
        "GMT" => isLong ? "Greenwich Mean Time" : "GMT",
        ['G', 'M', 'T', '+' or '-', ..] => zone.Id,
        _ => null,
    };

    public static string GmtName(TimeSpan offset) =>
        (offset < TimeSpan.Zero ? "GMT-" : "GMT+") + offset.ToString(@"hh\:mm", CultureInfo.InvariantCulture);

    private static int Number(Group digits) => int.Parse($"0{digits}", CultureInfo.InvariantCulture);

    private static TimeZoneInfo Fixed(string id, TimeSpan offset) => TimeZoneInfo.CreateCustomTimeZone(id, offset, id, id);

    private static string LongId(string id) => id switch
    {
        "PST" => "America/Los_Angeles",
        "CST" => "America/Chicago",
        "IST" => "Asia/Kolkata",
        "CTT" => "Asia/Shanghai",
        "JST" => "Asia/Tokyo",
        _ => id,
    };

    [GeneratedRegex("^GMT(?:(?<sign>[+-])(?<hours>0?[0-9]|1[0-3]|14(?=(?::?00)?$))(?::?(?<minutes>[0-5][0-9]))?)?$")]
    private static partial Regex Offset();
}
