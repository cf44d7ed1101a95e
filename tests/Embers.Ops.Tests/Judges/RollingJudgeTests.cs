namespace Embers.Ops.Tests;

/// <summary>
/// Random ways of rolling, with entries out of order, restarts, and archives already there. The files are those that Log4j
/// leaves, or a warning names the difference.
/// </summary>
public class RollingJudgeTests : EventJudge
{
    private const int Cases = 80;

    private DateTimeOffset Start { get; set; } = DateTimeOffset.UnixEpoch.AddYears(40);

    [Fact]
    public async Task Log4j_2_leaves_the_same_files_or_the_difference_is_named()
    {
        foreach (var n in Enumerable.Range(0, Cases))
        {
            Start = DateTimeOffset.UnixEpoch.AddYears(40).AddMinutes(Random.Next(2_000_000));
            var (date, step) = One(("yyyy-MM-dd", 9.0), ("yyyy-MM-dd-HH", 0.4), ("yyyy-MM", 300), ("yyyy-ww", 60), ("", 9));
            var ending = One("", "", ".gz", ".zip");
            var number = One("-%i", "-%i", "-%i", "-%02i", "");
            var byTime = $"<TimeBasedTriggeringPolicy {One("", "", "interval='2'", "interval='3' modulate='true'")}/>";
            var bySize = $"<SizeBasedTriggeringPolicy size='{One(10, 16, 30)}'/>";
            var onStart = $"<OnStartupTriggeringPolicy {One("", "minSize='17'")}/>";
            var policies = date == ""
                ? One(bySize, onStart, onStart + bySize)
                : One(byTime, byTime + bySize, bySize + byTime, byTime + onStart, byTime + bySize + onStart);
            var stem = date == "" ? "a" : $"a-%d{{{date}}}";
            var strategy =
                One("", $"max='{One(1, 2, 3)}'", "min='2' max='4'", $"fileIndex='min' max='{One(1, 3)}'", "fileIndex='nomax'");
            var firstStem = date is "" or "yyyy-ww" ? "a" : $"a-{Start.ToString(date, null)}";
            Seed(n, [.. Some().Select(i => $"{firstStem}{number.Replace("%i", $"{i}").Replace("%02i", $"{i:00}")}.log{ending}")]);
            var archive = stem + number + ending == "a" ? "a.old" : $"{stem}{number}.log{ending}";
            Run(n, "xml", $$"""
                <Configuration status='off'><Appenders>
                  <RollingFile name='a' fileName='${sys:out}/{{n}}/a.log' filePattern='${sys:out}/{{n}}/{{archive}}'>
                    <Policies>{{policies}}</Policies><DefaultRolloverStrategy {{strategy}}/>
                  </RollingFile>
                </Appenders><Loggers><Root level='all'><AppenderRef ref='a'/></Root></Loggers></Configuration>
                """, Runs(step));
        }

        await JudgeAsync(2, "xml");
    }

    [Fact]
    public async Task Log4j_1_leaves_the_same_files()
    {
        foreach (var n in Enumerable.Range(0, Cases))
        {
            Seed(n, [.. Some().Select(i => $"a.log.{i}")]);
            Run(n, "properties", $$"""
                log4j.rootLogger=ALL,a
                log4j.appender.a=org.apache.log4j.RollingFileAppender
                log4j.appender.a.File=${out}/{{n}}/a.log
                log4j.appender.a.MaxFileSize={{One(10, 16, 50)}}
                log4j.appender.a.MaxBackupIndex={{One(0, 1, 3, 9)}}
                log4j.appender.a.Append={{One(true, true, false)}}
                log4j.appender.a.layout=org.apache.log4j.PatternLayout
                """, Runs(1));
        }

        await JudgeAsync(1, "properties");
        Assert.Empty(Problems);
    }

    private IEnumerable<int> Some() => [.. Enumerable.Range(1, 5).Where(_ => Random.Next(4) == 0)];

    private void Seed(int n, string[] archives)
    {
        foreach (var side in (string[])["java", "ours"])
        {
            foreach (var name in archives.Where(name => name != "a.log").Distinct())
            {
                var plain = Folder.Write($"{side}/{n}/seed", $"old {name}\n");
                if (ArchiveFormat.PlainName(name) == name)
                {
                    File.Move(plain, Folder[$"{side}/{n}/{name}"]);
                }
                else
                {
                    ArchiveFormat.Pack(plain, Folder[$"{side}/{n}/{name}"]);
                }
            }

            File.SetLastWriteTimeUtc(Folder.Write($"{side}/{n}/a.log", "earlier\n"), Start.UtcDateTime);
        }
    }

    private List<LogEntry>[] Runs(double hours)
    {
        var time = Start;
        var runs = new List<LogEntry>[Random.Next(1, 4)];
        for (var run = 0; run < runs.Length; run++)
        {
            runs[run] = [];
            for (var i = Random.Next(1, 9); i > 0; i--)
            {
                time = time.AddSeconds((int)(Random.NextDouble() * hours * 3600));
                var isLate = runs[run].Count > 0 && Random.Next(4) == 0;
                runs[run].Add(new(Severity.Info, "x", $"line {run}{i}") { Time = isLate ? time.AddHours(-2 * hours) : time });
            }
        }

        return runs;
    }

    private async Task JudgeAsync(int version, string extension)
    {
        await AskAsync(version, Folder.Path, $"{Cases}");

        string Tree(string folder) => string.Join(' ', Directory.GetFiles(Folder[folder]).Order(StringComparer.Ordinal)
            .Select(path => $"{Path.GetFileName(path)}=[{TextOf(path).Replace('\n', ',')}]"));
        var unnamed = Enumerable.Range(0, Cases).Where(n => !Problems.Any(problem => problem.File == Folder[$"{n}.{extension}"]))
            .ToList();
        var differences = unnamed
            .Where(n => Tree($"java/{n}") != Tree($"ours/{n}"))
            .Select(n => $"{File.ReadAllText(Folder[$"{n}.{extension}"])}\n{Tree($"java/{n}")}\nand ours:\n{Tree($"ours/{n}")}")
            .ToList();
        Assert.True(differences.Count == 0, $"{differences.Count} differ:\n{string.Join('\n', differences.Take(7))}");
        Assert.InRange(unnamed.Count, Cases / 2, Cases);
    }
}
