using System.Security;
using System.Text.RegularExpressions;

namespace Embers.Ops.Tests;

/// <summary>Random patterns from Log4j's own list of converters. Each prints what Log4j prints, or gets a warning.</summary>
public partial class PatternJudgeTests : EventJudge
{
    private const int Patterns = 600;

    private static readonly string[] NamedDates =
    [
        "ABSOLUTE", "ABSOLUTE_MICROS", "ABSOLUTE_NANOS", "ABSOLUTE_PERIOD", "COMPACT", "DATE", "DATE_PERIOD", "DEFAULT",
        "DEFAULT_MICROS", "DEFAULT_NANOS", "DEFAULT_PERIOD", "ISO8601", "ISO8601_BASIC", "ISO8601_BASIC_PERIOD", "ISO8601_PERIOD",
        "ISO8601_OFFSET_DATE_TIME_HH", "ISO8601_OFFSET_DATE_TIME_HHMM", "ISO8601_OFFSET_DATE_TIME_HHCMM", "ISO8601_PERIOD_MICROS",
        "US_MONTH_DAY_YEAR2_TIME", "US_MONTH_DAY_YEAR4_TIME", "UNIX", "UNIX_MILLIS", "iso8601", "HH:mm:ss,nnnn",
        "HH:mm:ss.SSSSSS",
        "yyyy-MM-dd'T'HH:mm:ss,SSSXXX", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
    ];

    private string[] _names;

    [Fact]
    public async Task Log4j_2_prints_the_same_or_the_difference_is_named()
    {
        var patterns = await DrawAsync(2);
        var appenders = patterns.Select((pattern, i) =>
            $"<File name='{i}' fileName='${{sys:out}}/{i}'><PatternLayout pattern='{SecurityElement.Escape(pattern)}' "
            + $"{One("", "disableAnsi='true'", "disableAnsi='true' alwaysWriteExceptions='false'")}/></File>\n");
        var references = patterns.Select((_, i) => $"<AppenderRef ref='{i}'/>");
        var settings = $"<Configuration status='off'><Appenders>{string.Concat(appenders)}</Appenders>"
            + $"<Loggers><Root level='all'>{string.Concat(references)}</Root></Loggers></Configuration>";

        await JudgeAsync(2, "xml", settings, patterns);
    }

    [Fact]
    public async Task Log4j_1_prints_the_same_or_the_difference_is_named()
    {
        var patterns = await DrawAsync(1);
        string[] lines =
        [
            .. patterns.Select((pattern, i) => $"log4j.appender.{i}.layout.ConversionPattern={pattern.Replace(@"\", @"\\")}"),
            .. patterns.Select((_, i) =>
                $"log4j.appender.{i}=org.apache.log4j.FileAppender\nlog4j.appender.{i}.File=${{out}}/{i}\n"
                + $"log4j.appender.{i}.layout=org.apache.log4j.{One("", "Enhanced")}PatternLayout"),
            $"log4j.rootLogger=ALL,{string.Join(',', Enumerable.Range(0, Patterns))}",
        ];

        await JudgeAsync(1, "properties", string.Join('\n', lines), patterns);
    }

    // Log4j 2 looks up the jar of each frame. A trace that is text has what it had when it was logged.
    [GeneratedRegex(@" ~?\[\?:\?\]")]
    private static partial Regex Packaging();

    private async Task<List<string>> DrawAsync(int version)
    {
        _names = [.. (await AskAsync(version)).Distinct().Order(StringComparer.Ordinal)];
        Assert.True(_names.Length > 25);

        // Each name is used at least once. The commonest, which have the most options, are then drawn more often.
        string[] usual = ["d", "d", "d", "c", "p", "m", "X", version == 1 ? "throwable" : "ex"];
        return
        [
            .. Enumerable.Range(0, Patterns)
                .Select(i => i < 400 ? _names[i % _names.Length] : One(usual))
                .Select(name => Text() + Conversion(name, 0) + Text() + One("%n", "%m%n", "")),
        ];
    }

    private string Text() => One("", "", "[", "] ", " - ", "%%", @"\t", ": ", "_", @"\\ ", "|");

    private string Conversion(string name, int depth) =>
        $"%{Width(name)}{name}" + string.Concat(Options(name, depth).Select(option => $"{{{option}}}"));

    // The end of a trace with its jars is not drawn, since a jar that has been cut cannot be taken out before comparing.
    private string Width(string name) => name is "xEx" or "xException" or "xThrowable"
        ? One("", "-7", "7", ".-3")
        : One("", "", "", "", "-7", "7", "07", ".3", ".-3", "-9.12", "-", "2.-4");

    private string Inner(int depth) =>
        Text()
        + Conversion(One("m", "m", "marker", "c", "p", "X", "t", "n", "ex", depth < 2 ? "notEmpty" : "m"), depth + 1)
        + Text();

    private string[] Options(string name, int depth) => name switch
    {
        _ when Random.Next(12) == 0 => [],
        "d" or "date" => [Date(), .. One<string[]>([], ["UTC"], ["GMT+5:30"], ["America/New_York"], ["GMT-3"], ["GMT"])],
        "c" or "logger" or "C" or "class" =>
            [One("1", "2", "9", "0", "-1", "-2", "-9", "1.", "2.", "10.", ".", "1~", "1.1.~", "1.2.*", "1.2*", "*.1", "1~.2~",
                " 2 ")],
        "p" or "level" => [One("length=1", "lowerCase=true", "WARN=Careful, length=3", "ERROR=E, INFO=I, lowerCase=true", "x")],
        "m" or "msg" or "message" => One<string[]>([], ["nolookups"]),
        "X" or "mdc" or "MDC" or "properties" or "K" or "map" or "MAP" => [One("user", "none", "user, id", "id,none")],
        "enc" or "encode" => [Inner(depth), .. One<string[]>([], ["JSON"], ["xml"], ["HTML"], ["CRLF"])],
        "equals" or "equalsIgnoreCase" => [One("%marker", "%p", Inner(depth)), One("", "warn", "WARN"), One("-", "<%t>", "")],
        "maxLen" or "maxLength" => [Inner(depth), One("3", "20", "21", "0", "x")],
        "notEmpty" or "varsNotEmpty" or "variablesNotEmpty" => [One(Inner(depth), "[%marker%X{user}]", "text", "%marker%n")],
        "replace" => [Inner(depth), One(@"\s+", "(o)(.)", "^", "[aeiou]*", @"(?<w>\w+)$"), One("", "_", "<$0>", @"\$", "$1")],
        "repeat" => [One("=", "ab"), One("0", "3")],
        "highlight" or "style" or "red" or "cyan" => [Inner(depth), One("red", "bright,blue")],
        _ when name.Contains("ex", StringComparison.OrdinalIgnoreCase) || name.Contains("hrowable") => One<string[]>(
            ["none"], ["0"], ["1"], ["2"], ["9"], ["short"], ["full"], ["short.message"], ["short.className"],
            ["short.methodName"],
            ["short.lineNumber"], ["short.fileName"], ["separator(|)"], ["2", "separator(;)"], ["2,separator(;)"], ["suffix(%t)"],
            ["filters(shop.till)"], ["-1"]),
        _ => [],
    };

    private string Date() => Random.Next(3) == 0
        ? One(NamedDates)
        : string.Join(
            One(" ", "-", "'T'", "''", " 'o''clock' "),
            Enumerable.Range(0, Random.Next(1, 4))
                .Select(_ => new string(One([.. "GyYMLwWDdFEuaHkKhmsSzZXn"]), Random.Next(1, 5))));

    private async Task JudgeAsync(int version, string extension, string settings, List<string> patterns)
    {
        Dictionary<string, string> values = new() { ["user"] = "ann", ["id"] = "7" };
        List<LogEntry> entries =
        [
            new(Severity.Info, "shop.till.Drawer", "opened") { Time = new(2025, 1, 10, 8, 0, 1, 123, default) },
            new(Severity.Warn, "Till", "a <b> & \"c\"/'d'\tof é\nmore, and so on for long ")
            {
                Time = new(2024, 12, 30, 0, 7, 9, 5, default),
                Marker = "M",
                Context = values,
            },
            new(Severity.Error, "a.bb.ccc.dddd.Eeeee", "jammed")
            {
                Time = new(2025, 8, 3, 12, 59, 0, 70, default),
                Exception = Trace,
            },
            new(Severity.Debug, "x.y", "") { Time = new(2021, 1, 2, 23, 0, 59, 999, default), Thread = "pool 1" },
        ];
        Run(0, extension, settings, entries);

        await AskAsync(version, Folder.Path, "1");

        string Read(string path) => File.Exists(Folder[path]) ? Packaging().Replace(File.ReadAllText(Folder[path]), "") : "";
        var named = Problems.Where(problem => problem.Kind != ProblemKind.Note).Select(problem => problem.Line - 1).ToHashSet();
        var unnamed = Enumerable.Range(0, Patterns).Except(named).ToList();
        var differences = unnamed
            .Where(i => Read($"java/{i}") != Read($"ours/{i}"))
            .Select(i => $"{patterns[i]}\nLog4j:\n{Read($"java/{i}")}\nours:\n{Read($"ours/{i}")}")
            .ToList();
        Assert.True(differences.Count == 0, $"{differences.Count} differ:\n{string.Join('\n', differences.Take(10))}");
        Assert.InRange(unnamed.Count, Patterns / 3, Patterns);
    }
}
