using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text;
using Embers.Testing;
using Microsoft.Extensions.Logging;

namespace Embers.Ops.Tests;

public class RuleTests : Files
{
    private const string Log =
        "Starting up\r\n"
        + "[10Jan2025 08:26:22.531] [Render thread/WARN] [game.shader.Loader/MARK]: Sampler 2 is missing\r\n"
        + "\tat game.Main.run(Main.java:1)\r\n"
        + "[15:15:40] [pool-[1]/2/INFO] (Loader) Loaded 12 recipes\n"
        + "[15:15:41] [main/ERROR]: Sampler é \u001b[31mbroke\n"
        + "Caused by: [not] [an/entry]\n"
        + "[15:15:42 DEBUG]: last";

    [Theory]
    [InlineData("{'type':'MESSAGE_REGEX','pattern':'Lo.ded \\\\d+','action':'DENY'}", false)]
    [InlineData("{'type':'message_regex','pattern':'^\\\\d','action':'deny'}", true)]
    [InlineData("{'type':'MESSAGE_REGEX','pattern':'Loaded','action':'DENY','enabled':false}", true)]
    [InlineData("{'type':'MESSAGE_REGEX','pattern':'Loaded','action':'DENY','level':'DEBUG'}", true)]
    [InlineData("{'type':'MESSAGE_REGEX','pattern':'Loaded','action':'DENY','level':null}", false)]
    [InlineData("{'type':'LOGGER_NAME','pattern':'game.level.Main','action':'DENY'}", false)]
    [InlineData("{'type':'LOGGER_NAME','pattern':'game.level','action':'DENY','level':'info'}", false)]
    [InlineData("{'type':'LOGGER_NAME','pattern':'game.lev','action':'DENY'}", true)]
    [InlineData("{'type':'LOGGER_NAME','pattern':'game.level.Main.Inner','action':'DENY'}", true)]
    [InlineData("{'type':'LOGGER_REGEX','pattern':'l\\\\.M','action':'DENY'}", false)]
    [InlineData("{'type':'LEVEL','pattern':'INFO','action':'DENY'}", false)]
    [InlineData("{'type':'LEVEL','pattern':'WARN','action':'DENY'}", true)]
    [InlineData("{'type':'LEVEL','pattern':'INFO','action':'ALLOW'},{'type':'LEVEL','pattern':'INFO','action':'DENY'}", true)]
    [InlineData("{'type':'LEVEL','pattern':'INFO','action':'NEUTRAL'},{'type':'LEVEL','pattern':'INFO','action':'DENY'}", false)]
    [InlineData("{'type':'LEVEL','pattern':'INFO','action':'DENY'}],'enabled':false,'x':[", true)]
    public void JSON_rules_give_this_verdict(string rules, bool passes)
    {
        var loaded = LogRules.Load([Json("logfilter.json", $"{{'rules':[{rules}]}}")], Report);

        Assert.Equal(passes, loaded.Allows(Severity.Info, "game.level.Main", "Loaded 12 recipes"));
        Assert.True(loaded.Allows(Severity.Info, "LogFilter", "Loaded 12 recipes"));
        Assert.Empty(Problems);
    }

    [Theory]
    [InlineData("", Severity.Info, true)]
    [InlineData("", Severity.Debug, false)]
    [InlineData("logLevels = []", Severity.Debug, true)]
    [InlineData("logLevels = ['info']", Severity.Info, false)]
    [InlineData("loggerNames = ['game']", Severity.Info, false)]
    [InlineData("exactMatches = ['Loaded 12 recipes']", Severity.Info, false)]
    [InlineData("exactMatches = ['loaded 12 recipes', 'Loaded 12']", Severity.Info, true)]
    [InlineData("filterRules = ['.*\\d+ rec.*', # a note\n]", Severity.Info, false)]
    [InlineData("filterRules = ['rec']\nloggerNames = ['game']\nexcludePatterns = ['12']", Severity.Trace, true)]
    [InlineData("loggerNames = ['game']\n[General]\nenableFilter = false\nmaxCacheSize = 100", Severity.Info, true)]
    public void TOML_rules_give_this_verdict_every_time(string toml, Severity level, bool passes)
    {
        var loaded = LogRules.Load([Folder.Write("logfilter-common.toml", $"[FilterRules]\n{toml}")], Report);

        Assert.All([1, 2], _ => Assert.Equal(passes, loaded.Allows(level, "game.level.Main", "Loaded 12 recipes")));
        Assert.Empty(Problems);
    }

    [Fact]
    public void Both_files_must_let_an_entry_pass_and_debug_mode_says_which_rule_did_not()
    {
        var rules = LogRules.Load(
            [
                Json("a.json", "{'rules':[{'type':'LEVEL','pattern':'INFO','action':'ALLOW'}]}"),
                Folder.Write("b.toml", "[General]\ndebugMode = true\n[FilterRules]\nfilterRules = ['spam']"),
            ],
            Report);

        Assert.False(rules.Allows(Severity.Info, "x", "more spam"));
        WasReported(ProblemKind.Note, @"b\.toml:4: .*spam.*more spam");
    }

    [Theory]
    [InlineData("{'type':'MESSAGE_REGEX','pattern':'(','action':'DENY'}", "not valid")]
    [InlineData("{'type':'SMELL','pattern':'x','action':'DENY'}", "SMELL")]
    [InlineData("{'type':'LEVEL','pattern':'LOUD','action':'DENY'}", "LOUD")]
    [InlineData("{'type':'LEVEL','pattern':'INFO'}", "'action' is missing")]
    public void A_broken_rule_is_named_and_the_rest_apply(string rule, string cause)
    {
        Assert.Equal(
            1,
            LogRules
                .Load([Json("a.json", $"{{'rules':[\n{rule},\n{{'type':'LEVEL','pattern':'INFO','action':'DENY'}}]}}")], Report)
                .Count);
        WasReported(ProblemKind.Error, $@"a\.json:2: .*{cause}");
    }

    [Theory]
    [InlineData("(a+)+$")]
    [InlineData("(a+)+\\\\1$")]
    public async Task No_pattern_can_hang_logging(string pattern)
    {
        var rules = LogRules.Load(
            [Json("a.json", $"{{'rules':[{{'type':'MESSAGE_REGEX','pattern':'{pattern}','action':'DENY'}}]}}")],
            Report);

        Assert.True(
            await Task.Run(() =>
                    Enumerable.Range(0, 2000).All(_ => rules.Allows(Severity.Info, "x", new string('a', 50_000) + "!")))
                .WaitAsync(Wait.Limit));
    }

    [Fact]
    public async Task A_save_takes_effect_while_logging_and_no_line_is_lost_or_doubled()
    {
        var seen = new Collector();
        using var factory = LoggerFactory.Create(logging => logging.AddLogRules(Folder.Path).AddProvider(seen));
        var logger = factory.CreateLogger("game");
        var count = 0;
        bool NoisePasses()
        {
            logger.LogInformation("line {Number}", count++);
            logger.LogInformation("noise {Number}", count);
            return seen.Lines.Contains($"noise {count}");
        }

        Assert.True(NoisePasses());
        File.Move(
            Json("draft", "{'rules':[{'type':'MESSAGE_REGEX','pattern':'^noise','action':'DENY'}]}"),
            Folder["logfilter.json"]);
        await Wait.Until(() => !NoisePasses());
        Json("logfilter.json", "{'rules':[{'type':'MESS");
        await Wait.Until(() => !NoisePasses() && seen.Lines.Any(line => line.Contains("last good rules stay")));
        Assert.False(NoisePasses());
        Json("logfilter.json", "{'rules':[]}");
        await Wait.Until(NoisePasses);

        Assert.Equal(
            Enumerable.Range(0, count).Select(number => $"line {number}"),
            seen.Lines.Where(line => line.StartsWith("line", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("latin1")]
    public void Each_layout_is_read(string encoding)
    {
        Assert.Equal(
            [
                "Info|main|||Starting up|",
                "Warn|Render thread|game.shader.Loader|MARK|Sampler 2 is missing|\tat game.Main.run(Main.java:1)",
                "Info|pool-[1]/2|Loader||Loaded 12 recipes|",
                "Error|main|||Sampler é \u001b[31mbroke|Caused by: [not] [an/entry]",
                "Debug|main|||last|",
            ],
            LogFiles.Read(new MemoryStream(Encoding.GetEncoding(encoding).GetBytes(Log))).Select(entry =>
                $"{entry.Level}|{entry.Thread}|{entry.Logger}|{entry.Marker}|{entry.Message}|{entry.Exception}"));
    }

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("latin1", false)]
    public void Kept_lines_are_unchanged_and_a_trace_follows_its_entry(string encodingName, bool gzipped)
    {
        byte[] Saved(string text) =>
            Encoding.GetEncoding(encodingName) is var encoding ? [.. encoding.GetPreamble(), .. encoding.GetBytes(text)] : null;
        (byte[] Output, FilterStats Stats) Filter(string rules)
        {
            using MemoryStream input = new(), output = new();
            using (Stream writer = gzipped ? new GZipStream(input, CompressionMode.Compress, true) : new BufferedStream(input))
            {
                writer.Write(Saved(Log));
            }

            var stats = LogFiles.Filter(
                new MemoryStream(input.ToArray()),
                output,
                LogRules.Load([Json("a.json", $"{{'rules':[{rules}]}}")], Report));
            return (output.ToArray(), stats);
        }

        var (output, stats) = Filter(
            "{'type':'LEVEL','pattern':'ERROR','action':'ALLOW'},"
            + "{'name':'quiet','type':'MESSAGE_REGEX','pattern':'Sampler','action':'DENY'}");

        Assert.Equal(Saved(Log), Filter("").Output);
        Assert.Equal(Saved(Log[..13] + Log[Log.IndexOf("[15:15:40]", StringComparison.Ordinal)..]), output);
        Assert.Equal((4, 3), (stats.Entries, stats.Kept));
        Assert.Equal([1, 1], stats.Hits.Select(hit => hit.Count));
        Assert.Contains(("Loader", 1), stats.Loudest);
    }

    [Fact]
    public void A_line_of_many_megabytes_passes_whole_or_not_at_all()
    {
        var kept = $"[1:00] [t/WARN]: {new string('k', 3 << 20)}\n";
        var dropped = $"[1:00] [t/INFO]: {new string('d', 3 << 20)}\n";
        using var output = new MemoryStream();

        LogFiles.Filter(
            new MemoryStream(Encoding.UTF8.GetBytes(dropped + kept + dropped)),
            output,
            LogRules.Load([Folder.Write("a.toml", "logLevels = ['INFO']")], Report));

        Assert.True(kept == Encoding.UTF8.GetString(output.ToArray()));
    }

    private sealed class Collector : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception exception,
            Func<TState, Exception, string> formatter) =>
            Lines.Enqueue(formatter(state, exception));

        public void Dispose()
        {
        }
    }
}
