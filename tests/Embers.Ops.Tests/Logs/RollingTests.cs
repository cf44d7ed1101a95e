namespace Embers.Ops.Tests;

public class RollingTests : Files
{
    private static readonly DateTimeOffset Start = new(2019, 5, 1, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public void No_entry_is_lost_or_doubled_by_any_sequence_of_rolls_and_restarts()
    {
        var random = new Random(7);
        string One(params string[] choices) => choices[random.Next(choices.Length)];
        for (var round = 0; round < 120; round++)
        {
            var written = 0;
            var time = Start;
            var pattern = $"{round}/{One("a", "a-%d{MM-dd}", "%d{MM}/a-%d{dd-HH}")}"
                + $"{One("", "-%i", "-%03i")}.old{One("", ".gz", ".zip")}";
            for (var run = random.Next(1, 5); run > 0; run--)
            {
                var policies =
                    One("", "<TimeBasedTriggeringPolicy/>", "<TimeBasedTriggeringPolicy interval='2' modulate='true'/>")
                    + One("", "<SizeBasedTriggeringPolicy size='6'/>") + One("", "<OnStartupTriggeringPolicy/>");
                var strategy = One("max='999'", "max='999' fileIndex='min'", "fileIndex='nomax'");
                var name = random.Next(3) == 0 ? "" : $"fileName='{round}/a.log'";
                using var router = Load(
                    $"<RollingFile name='a' {name} filePattern='{pattern}'>"
                    + $"<Policies>{policies}</Policies><DefaultRolloverStrategy {strategy}/></RollingFile>");
                for (var i = random.Next(10); i >= 0; i--)
                {
                    time = time.AddHours(random.Next(-20, 30));
                    router.Write(Entry($"{written}", time));
                    written++;
                }
            }

            var lines = Directory.GetFiles(Folder[$"logs/{round}"], "*", SearchOption.AllDirectories)
                .SelectMany(path => EventJudge.TextOf(path).Split('\n', StringSplitOptions.RemoveEmptyEntries));
            Assert.Equal(Enumerable.Range(0, written), lines.Select(int.Parse).Order());
        }

        Assert.DoesNotContain(Problems, problem => problem.Kind == ProblemKind.Error);
    }

    [Fact]
    public void Old_logs_that_are_routed_in_turn_each_get_their_own_day()
    {
        foreach (var day in (int[])[0, 1, 2])
        {
            using var router = Load(
                "<RollingFile name='a' fileName='a.log' filePattern='%d{dd}{UTC}.log'>"
                + "<TimeBasedTriggeringPolicy/></RollingFile>");
            router.Write(Entry($"{day}", Start.AddDays(day)));
        }

        Assert.Equal("01.log=0 02.log=1 a.log=2", Written());
    }

    [Theory]
    [InlineData("a.old", "a.log=2 a.old=0 a.old.1=1", "name was taken")]
    [InlineData("a-%i.xz", "a-1=0 a-2=1 a.log=2", "plain text, without '.xz'")]
    public void An_archive_is_never_overwritten_or_misnamed(string pattern, string files, string warning)
    {
        using (var router = Load(
            $"<RollingFile name='a' fileName='a.log' filePattern='{pattern}'>"
            + "<SizeBasedTriggeringPolicy size='1'/></RollingFile>"))
        {
            Array.ForEach(["0", "1", "2"], message => router.Write(Entry(message, Start)));
        }

        Assert.Equal(files, Written());
        WasReported(ProblemKind.Warning, warning);
    }

    [Fact]
    public void With_no_name_of_its_own_a_file_is_written_as_its_archive()
    {
        using (var router = Load(
            "<RollingFile name='a' filePattern='%d{dd}{UTC}-%i.log.gz'><TimeBasedTriggeringPolicy/>"
            + "<SizeBasedTriggeringPolicy size='1'/><DirectWriteRolloverStrategy maxFiles='2'/></RollingFile>"))
        {
            Array.ForEach([0, 1, 2, 3], i => router.Write(Entry($"{i}", Start.AddDays(i / 3))));
        }

        Assert.Equal("01-2.log.gz=1 01-3.log.gz=2 02-1.log=3", Written());
        Assert.Empty(Problems);
    }

    [Fact]
    public void A_roll_that_fails_is_named_and_loses_nothing()
    {
        Folder.Write("logs/old", "taken");
        using (var router = Load(
            "<RollingFile name='a' fileName='a.log' filePattern='old/%i'><SizeBasedTriggeringPolicy size='1'/></RollingFile>"))
        {
            Array.ForEach(["0", "1", "2"], message => router.Write(Entry(message, Start)));
        }

        Assert.Equal("a.log=012 old=taken", Written());
        WasReported(ProblemKind.Error, "cannot be rolled");
    }

    [Fact]
    public void Every_write_appends_whatever_others_do_to_the_file()
    {
        using var one = Load("<File name='a' fileName='a.log'/>");
        using var other = Load("<File name='a' fileName='./a.log'/>");

        one.Write(Entry("gone", Start));
        File.WriteAllText(Folder["logs/a.log"], "");
        one.Write(Entry("1", Start));
        other.Write(Entry("2", Start));
        one.Write(Entry("3", Start));
        File.Move(Folder["logs/a.log"], Folder["logs/moved"]);
        other.Write(Entry("4", Start));

        Assert.Equal("a.log=4 moved=123", Written());
    }

    private static LogEntry Entry(string message, DateTimeOffset time) => new(Severity.Info, "x", message) { Time = time };

    private string Written() => string.Join(' ', Directory.GetFiles(Folder["logs"]).Order(StringComparer.Ordinal)
        .Select(path => $"{Path.GetFileName(path)}={EventJudge.TextOf(path).Replace("\n", "")}"));

    private Log4jRouter Load(string appender) => Log4jRouter.Parse(
        $"<Configuration><Appenders>{appender}</Appenders><Loggers><Root levelAndRefs='all,a'/></Loggers></Configuration>",
        "log4j2.xml",
        Report,
        new() { RootFolder = Folder["logs"] });
}
