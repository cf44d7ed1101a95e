namespace Embers.Ops.Tests;

/// <summary>
/// Random settings of levels, additivity and filters, with the real Log4j as the judge of what each appender gets.
/// </summary>
public class Log4jJudgeTests : Files
{
    private const int Settings = 150;

    private static readonly string[] Levels = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"];
    private static readonly string[] Loggers = ["a", "a.b", "a.b.c", "a.bc", "x.y"];
    private static readonly string[] Appenders = ["p", "q", "r"];

    private readonly Random _random = new(11);

    [Fact]
    public Task Each_appender_gets_what_Log4j_2_gives_it() => JudgeAsync("Log4j2Judge", ["log4j-api", "log4j-core"], "xml", n =>
        $"<Configuration status='off'>{XmlFilters(4)}<Appenders>"
        + string.Concat(Appenders.Select(name =>
            $"<File name='{name}' fileName='${{sys:out}}/{n}{name}'>{XmlFilters(2)}<PatternLayout pattern='%-5level "
            + $"%{One("c", "c{1}", "c{2}", "c{1.}", "6.4c", "-6c")} %marker %msg%n'/></File>"))
        + "</Appenders><Loggers>"
        + string.Concat(Some(Loggers).Select(name =>
            $"<Logger name='{name}' {One("", $"level='{Threshold()}'", $"level='{Threshold()}'")} "
            + $"{One("", "additivity='false'", "additivity='true'")}>{XmlFilters(4)}{References()}</Logger>"))
        + $"<Root {One("", $"level='{Threshold()}'", $"level='{Threshold()}'")}>{XmlFilters(5)}{References()}</Root></Loggers>"
        + "</Configuration>");

    [Fact]
    public Task Each_appender_gets_what_Log4j_1_gives_it() =>
        JudgeAsync("Log4j1Judge", ["log4j-1.2"], "properties", n => string.Join('\n', (string[])
    [
        One("", "", "", $"log4j.threshold={Threshold()}"),
        $"log4j.rootLogger={One("", "p", Threshold(), Threshold())},{string.Join(", ", Some(Appenders))}",
        .. Some(Loggers).Select(name =>
            $"log4j.logger.{name}={One("", "INHERITED", Threshold(), Threshold())},{string.Join(',', Some(Appenders))}\n"
            + $"{One("", $"log4j.additivity.{name}=false")}"),
        .. Appenders.SelectMany(name => ((string[])
        [
            "=org.apache.log4j.FileAppender", $".File=${{out}}/{n}{name}", $".Threshold={One("ALL", Threshold())}",
            ".layout=org.apache.log4j.PatternLayout",
            $".layout.ConversionPattern=%5p %{One("c", "c{1}", "c{2}", "6.4c")} %m%n",
            .. Some(["2", "10", "b"]).SelectMany(id => PropertiesFilter().Select(line => $".filter.{id}{line}")),
        ]).Select(line => $"log4j.appender.{name}{line}")),
    ]));

    private string One(params string[] choices) => choices[_random.Next(choices.Length)];

    private string[] Some(string[] choices) => [.. choices.Where(_ => _random.Next(2) == 0)];

    private string Threshold() => One([.. Levels, "TRACE", "debug", "ALL", "OFF"]);

    private string References() =>
        string.Concat(
            Some(Appenders)
                .Select(name =>
                    $"<AppenderRef ref='{name}' {One("", "", $"level='{Threshold()}'")}>{XmlFilters(6)}</AppenderRef>"));

    private string XmlFilters(int oneIn) =>
        _random.Next(oneIn) > 0
            ? ""
            : $"<Filters>{string.Concat(Enumerable.Range(0, _random.Next(1, 4)).Select(_ => "<" + One(
        $"ThresholdFilter level='{One(Levels)}'",
        $"RegexFilter regex='{One(".*spam.*", "spam", @"\w+ \d")}'",
        $"MarkerFilter marker='{One("M", "N")}'",
        $"LevelMatchFilter level='{One(Levels)}'",
        $"LevelRangeFilter minLevel='{One(Levels[2..])}' maxLevel='{One(Levels[..4])}'",
        $"StringMatchFilter text='{One("spam", "1")}'",
        One("DenyAllFilter", "ThresholdFilter"))
        + $" {One("", "onMatch='ACCEPT'", "onMatch='deny'")}"
        + $" {One("", "onMismatch='NEUTRAL'", "onMismatch='NEUTRAL'", "onMismatch='ACCEPT'")}/>"))}</Filters>";

    private string[] PropertiesFilter() =>
        _random.Next(7) switch
        {
            0 => ["=org.apache.log4j.varia.DenyAllFilter"],
            1 or 2 => ["=org.apache.log4j.varia.LevelMatchFilter", $".LevelToMatch={One(Levels)}", .. Accepts()],
            3 or 4 =>
            [
                "=org.apache.log4j.varia.LevelRangeFilter",
                .. Some([$".LevelMin={One(Levels)}", $".levelMax={One(Levels)}"]),
                .. Accepts(),
            ],
            _ => ["=org.apache.log4j.varia.StringMatchFilter", $".StringToMatch={One("spam", "1")}", .. Accepts()],
        };

    private string[] Accepts() => Some([$".AcceptOnMatch={One("true", "false")}"]);

    private async Task JudgeAsync(string judge, string[] jars, string extension, Func<int, string> settings)
    {
        LogEntry[] entries =
        [
            .. Enumerable
                .Range(0, 150)
                .Select(i => new LogEntry(
                    Enum.Parse<Severity>(One(Levels), true),
                    One([.. Loggers, "a.b.c.d", "z"]),
                    One("spam", $"entry {i}", $"more spam {i}"))
                {
                    Marker = One(null, "M", "N"),
                }),
        ];
        File.WriteAllLines(
            Folder["entries"],
            entries.Select(entry => $"{entry.Level}|{entry.Logger}|{entry.Marker}|{entry.Message}"));
        foreach (var n in Enumerable.Range(0, Settings))
        {
            using var router = Log4jRouter.Load(
                Folder.Write($"{n}.{extension}", settings(n)),
                Report,
                new() { Properties = new Dictionary<string, string> { ["out"] = Folder["ours"] } });
            Array.ForEach(entries, router.Write);
        }

        await Java.RunAsync(judge, jars, Folder.Path, $"{Settings}");

        string Read(string path) => File.Exists(Folder[path]) ? File.ReadAllText(Folder[path]) : "";
        var files = Enumerable
            .Range(0, Settings)
            .SelectMany(n => Appenders, (n, name) => (n, name, theirs: Read($"java/{n}{name}"), ours: Read($"ours/{n}{name}")))
            .ToList();
        Assert.True(files.DistinctBy(file => file.theirs).Count() > Settings);
        Assert.All(files.Where(file => file.ours != file.theirs).Take(2), file => Assert.Fail(
            $"{file.name} of {Read($"{file.n}.{extension}")}\nonly theirs: "
            + $"{file.theirs.Split('\n').Except(file.ours.Split('\n')).FirstOrDefault()}\nonly ours: "
            + $"{file.ours.Split('\n').Except(file.theirs.Split('\n')).FirstOrDefault()}"));
    }
}
