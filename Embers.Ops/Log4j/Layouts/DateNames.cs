using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>Log4j's names for date patterns.</summary>
internal static partial class DateNames
{
    public const string Default = "yyyy-MM-dd HH:mm:ss,SSS";

    private static readonly Dictionary<string, string> Version2 = new()
    {
        ["ABSOLUTE"] = "HH:mm:ss,SSS",
        ["ABSOLUTE_MICROS"] = "HH:mm:ss,nnnnnn",
        ["ABSOLUTE_NANOS"] = "HH:mm:ss,nnnnnnnnn",
        ["ABSOLUTE_PERIOD"] = "HH:mm:ss.SSS",
        ["COMPACT"] = "yyyyMMddHHmmssSSS",
        ["DATE"] = "dd MMM yyyy HH:mm:ss,SSS",
        ["DATE_PERIOD"] = "dd MMM yyyy HH:mm:ss.SSS",
        ["DEFAULT"] = Default,
        ["DEFAULT_MICROS"] = "yyyy-MM-dd HH:mm:ss,nnnnnn",
        ["DEFAULT_NANOS"] = "yyyy-MM-dd HH:mm:ss,nnnnnnnnn",
        ["DEFAULT_PERIOD"] = "yyyy-MM-dd HH:mm:ss.SSS",
        ["ISO8601"] = "yyyy-MM-dd'T'HH:mm:ss,SSS",
        ["ISO8601_BASIC"] = "yyyyMMdd'T'HHmmss,SSS",
        ["ISO8601_BASIC_PERIOD"] = "yyyyMMdd'T'HHmmss.SSS",
        ["ISO8601_OFFSET_DATE_TIME_HH"] = "yyyy-MM-dd'T'HH:mm:ss,SSSX",
        ["ISO8601_OFFSET_DATE_TIME_HHMM"] = "yyyy-MM-dd'T'HH:mm:ss,SSSXX",
        ["ISO8601_OFFSET_DATE_TIME_HHCMM"] = "yyyy-MM-dd'T'HH:mm:ss,SSSXXX",
        ["ISO8601_PERIOD"] = "yyyy-MM-dd'T'HH:mm:ss.SSS",
        ["ISO8601_PERIOD_MICROS"] = "yyyy-MM-dd'T'HH:mm:ss.nnnnnn",
        ["US_MONTH_DAY_YEAR2_TIME"] = "dd/MM/yy HH:mm:ss.SSS",
        ["US_MONTH_DAY_YEAR4_TIME"] = "dd/MM/yyyy HH:mm:ss.SSS",
    };

    public static string PatternOf(string name, Dialect dialect) => dialect == Dialect.Version2
        ? Version2.GetValueOrDefault(name, name)
        : name.ToUpperInvariant() switch
        {
            "ISO8601" => Default,
            "ABSOLUTE" or "DATE" => Version2[name.ToUpperInvariant()],
            _ => name,
        };

    /// <summary>
    /// Whether Log4j 2 prints a pattern with its fixed formatter, which alone knows <c>n</c>, and writes no offset as Z.
    /// </summary>
    public static bool IsFixed(string pattern) => Version2.ContainsValue(Nanoseconds().Replace(pattern, "SSS", 1));

    [GeneratedRegex("n{1,9}")]
    private static partial Regex Nanoseconds();
}
