using System.IO.Compression;
using Microsoft.Extensions.Logging;

namespace Embers.Ops.Tests;

public class Log4jTests : Files
{
    private static readonly DateTimeOffset Noon = new(2026, 3, 1, 12, 4, 5, 67, TimeSpan.Zero);
    private static readonly LogEntry Entry = new(Severity.Warn, "com.example.shop.Cart", "Hi ${env:HOME} %n")
    {
        Time = Noon,
        Thread = "w1",
        Marker = "PERF",
    };

    private readonly StringWriter _out = new();
    private readonly LogFilterRegistry _filters = new();

    [Theory]
    [InlineData(
        "%d{ISO8601}{UTC} %d{ABSOLUTE}{UTC} %d{dd MMM yy 'at' h a}{UTC} %d{UNIX}",
        "2026-03-01T12:04:05,067 12:04:05,067 01 Mar 26 at 12 PM 1772366645")]
    [InlineData("[%t] %-5level|%5p|%.3p|%.-1p %marker 100%%", "[w1] WARN | WARN|ARN|W PERF 100%")]
    [InlineData(
        "%c %c{1} %logger{36} %c{2} %c{-2} %c{1.}",
        "com.example.shop.Cart Cart com.example.shop.Cart shop.Cart shop.Cart c.e.s.Cart")]
    [InlineData("%msg{nolookups}|%mdone|%highlight{%p}{WARN=red}|%L|%r", "Hi ${env:HOME} %n|Hi ${env:HOME} %ndone|WARN|?|0")]
    [InlineData("${name} ${sys:given} ${sys:missing:-${env:SET}} ${env:UNSET:-none}", "from-set property set none")]
    [InlineData("${jndi:ldap://example.invalid/a}", "${jndi:ldap://example.invalid/a}")]
    public void A_pattern_gives_this_line(string pattern, string line)
    {
        using var router = Xml($"<Console name='a'><PatternLayout pattern=\"{pattern}\"/></Console>");
        router.Write(Entry);

        Assert.Equal(line, _out.ToString());
    }

    [Fact]
    public void A_dotnet_logger_brings_its_scopes_and_exception_and_cannot_forge_a_line()
    {
        var router = Xml(
            "<Console name='a'><PatternLayout pattern='%p %c [%X{traceId}] %marker %m%n'/></Console>",
            "<Logger name='quiet' level='error'/>");
        using (var factory = LoggerFactory.Create(logging => logging.AddLog4j(router)))
        {
            var logger = factory.CreateLogger("quiet.one");
            using var scope = logger.BeginScope(new Dictionary<string, object> { ["traceId"] = 7 });
            logger.LogDebug("Unseen");
            router.SetLevel("quiet", Severity.Debug);
            logger.LogDebug(new EventId(1, "M"), new InvalidOperationException("a\nb"), "Said {Text}", "x\nERROR \u001b[2J");
        }

        Assert.Equal(
            "DEBUG quiet.one [7] M Said x\\nERROR \\u001b[2J\n\tSystem.InvalidOperationException: a\n\tb\n",
            _out.ToString());
    }

    [Fact]
    public void Sibling_filters_are_a_chain_and_a_custom_one_is_found_by_name()
    {
        _filters.Register("Keyword", attributes => entry => entry.Message.Contains(attributes["WORD"]));
        using var router = Xml(
            "<Console name='a'><ThresholdFilter level='warn'/><Keyword word='password' onMatch='DENY' onMismatch='NEUTRAL'/>"
            + "</Console>");

        Array.ForEach(
            [Entry with { Message = "one" }, Entry with { Message = "my password" }, Entry with { Level = Severity.Info }],
            router.Write);

        Assert.Equal("one\n", _out.ToString());
        Assert.Empty(Problems);
    }

    [Fact]
    public void An_asynchronous_appender_loses_nothing()
    {
        using (
            var router = Xml(
                "<Async name='a' bufferSize='2'><AppenderRef ref='b'/></Async><File name='b' fileName='/../deep/b.log'/>"))
        {
            Enumerable.Range(0, 500).ToList().ForEach(number => router.Write(Entry with { Message = $"{number}" }));
        }

        Assert.Equal(Enumerable.Range(0, 500).Select(number => $"{number}"), File.ReadAllLines(Folder["logs/deep/b.log"]));
    }

    [Theory]
    [InlineData("", "a-1.log.gz=45 a-2.log.gz=67 a.log=8")]
    [InlineData("fileIndex='min'", "a-1.log.gz=67 a-2.log.gz=45 a.log=8")]
    public void A_file_rolls_by_size_into_gzip_and_keeps_so_many(string index, string files)
    {
        using (
            var router = Xml(
                "<RollingFile name='a' fileName='a.log' filePattern='a-%i.log.gz'><Policies><SizeBasedTriggeringPolicy size='3 "
                + $"B'/></Policies><DefaultRolloverStrategy max='2' {index}/></RollingFile>"))
        {
            Enumerable.Range(0, 9).ToList().ForEach(number => router.Write(Entry with { Message = $"{number}" }));
        }

        Assert.Equal(files, Written());
    }

    [Fact]
    public void A_file_rolls_by_time_and_on_start()
    {
        const string Appender =
            "<RollingFile name='a' fileName='a.log' filePattern='%d{MM-dd}{UTC}-%i.log'><Policies><TimeBasedTriggeringPolicy/>"
            + "<OnStartupTriggeringPolicy/></Policies></RollingFile>";
        foreach (var days in new int[][] { [0, 0, 1], [1] })
        {
            using (var router = Xml(Appender))
            {
                Array.ForEach(days, day => router.Write(Entry with { Message = $"{day}", Time = Noon.AddDays(day) }));
            }

            File.SetLastWriteTimeUtc(Folder["logs/a.log"], Noon.AddDays(1).UtcDateTime);
        }

        Assert.Equal("03-01-1.log=00 03-02-1.log=1 a.log=1", Written());
    }

    [Fact]
    public void The_properties_form_rolls_and_names_its_slips()
    {
        using (var router = Load("log4j.properties", """
            dir = sub
            log4j.rootLogger=CONSOLE, R,\
                D
            log4j.appender.CONSOLE=org.apache.log4j.ConsoleAppender
            log4j.appender.R=org.apache.log4j.RollingFileAppender
            log4j.appender.R.File : ${dir}.log
            log4j.appender.R.MaxFileSize=2
            log4j.appender.R.Treshold=ERROR
            log4j.appender.D = org.apache.log4j.DailyRollingFileAppender
            log4j.appender.D.File = d.log
            log4j.appender.D.DatePattern = '.'yyyy
            log4j.appender.D.layout = org.apache.log4j.PatternLayout
            log4j.appender.D.layout.ConversionPattern = %-d{yyyy} %m%n
            og4j.appender.D.filter.1=org.apache.log4j.varia.DenyAllFilter
            log4j.appender.d.filter.1=org.apache.log4j.varia.DenyAllFilter
            """))
        {
            Array.ForEach([0, 1, 2], year => router.Write(Entry with { Message = $"{year}", Time = Noon.AddYears(year / 2) }));
        }

        Assert.Equal("d.log=2027 2 d.log.2026=2026 02026 1 sub.log= sub.log.1=2", Written());
        Assert.Equal("", _out.ToString());
        Assert.All(
            [
                ":2: .*'CONSOLE' is none",
                ":8: .*Did you mean 'Threshold'",
                ":14: .*Did you mean 'log4j'",
                @":15: .*no log4j\.appender\.d",
            ],
            slip => WasReported(ProblemKind.Warning, slip));
    }

    [Theory]
    [InlineData("<Socket name='net' host='example.invalid'/>", "Socket 'net' is not supported")]
    [InlineData("<Console name='b' targt='SYSTEM_ERR'/>", "'targt'.*Did you mean 'target'")]
    [InlineData("<Console name='b'><BurstFilter/></Console>", "BurstFilter is not supported")]
    [InlineData("<Console name='b'><PatternLayout pattern='${jndi:x} %uuid{a}'/></Console>", "jndi:x.*never resolved")]
    [InlineData("<Console name='b'><ThresholdFilter level='loud'/></Console>", "'loud'")]
    [InlineData("<File name='b'/>", "no fileName")]
    public void What_is_skipped_is_named_and_the_rest_works(string appender, string report)
    {
        using var router = Xml($"<Console name='a'/>\n{appender}");
        router.Write(Entry with { Message = "on" });

        Assert.Equal("on\n", _out.ToString());
        Assert.Contains(Problems, problem =>
            problem.Line == 2 && System.Text.RegularExpressions.Regex.IsMatch(problem.Message, report));
    }

    [Theory]
    [InlineData("<Configuration>\n<Appenders>", "log4j2.xml:2: It is not valid XML")]
    [InlineData("<!DOCTYPE a [<!ENTITY e SYSTEM 'secret.txt'>]><Configuration name='&e;'/>", "not valid XML")]
    [InlineData(
        "<Configuration name='${a}'><Properties><Property name='a'>${a}${a}</Property></Properties></Configuration>",
        "refers to itself")]
    public void A_broken_file_is_refused_by_its_cause(string xml, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<Text.EmbersException>(() => Load("log4j2.xml", xml)).Message);

    [Fact]
    public void An_appender_that_cannot_write_says_so_once()
    {
        Folder.Write("logs/taken", "a file, where a folder is wanted");
        using var router = Xml("<File name='a' fileName='taken/a.log'/>");

        Array.ForEach([Entry, Entry], router.Write);

        Assert.Contains("'a' cannot write", Assert.Single(Problems).Message);
    }

    private string Written() =>
        string.Join(
            ' ',
            Directory
                .GetFiles(Folder["logs"])
                .Order(StringComparer.Ordinal)
                .Select(path =>
                {
                    using var text = new StreamReader(
                        path.EndsWith(".gz", StringComparison.Ordinal)
                            ? new GZipStream(File.OpenRead(path), CompressionMode.Decompress)
                            : File.OpenRead(path));
                    return $"{Path.GetFileName(path)}={text.ReadToEnd().Replace("\n", "")}";
                }));

    private Log4jRouter Xml(string appenders, string loggers = "") => Load(
        "log4j2.xml",
        "<Configuration><Properties><Property name='name'>from-${env:SET}</Property></Properties>"
        + $"<Appenders>{appenders}</Appenders><Loggers>{loggers}<Root level='all'><AppenderRef ref='a'/></Root></Loggers>"
        + "</Configuration>");

    private Log4jRouter Load(string name, string text) => Log4jRouter.Load(Folder.Write(name, text), Report, new()
    {
        Out = _out,
        RootFolder = Folder["logs"],
        Filters = _filters,
        Properties = new Dictionary<string, string> { ["given"] = "property" },
        Variable = variable => variable == "SET" ? "set" : null,
    });
}
