using System.IO.Compression;
using System.IO.Pipes;
using System.Text;
using Embers.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Ops.Tests;

public class ReadingTests : Files
{
    private const string Noise = "[09:00:00] [t/INFO]: noise\n";

    [Theory]
    [InlineData("\e[0;31m[09:00:01] [t/ERROR]: lost\e[0m\n")]
    [InlineData("[09:00:01] \e[31m[t/ERROR]\e[0m: lost\n")]
    [InlineData(">\r  \r[09:00:01 ERROR]: lost\n")]
    [InlineData("> [09:00:01] [t/Warning]: lost\n")]
    [InlineData("[09:00:01] [t/SCHWERWIEGEND]: noise\n")]
    [InlineData("09:00:01 [SEVERE] lost\n")]
    [InlineData("  2025-03-04 09:00:01 ERROR noise\n")]
    [InlineData("Exception in thread \"main\" java.lang.Error: noise\n\tat a.B.c(B.java:1)\n")]
    [InlineData("Segmentation fault\n")]
    public void A_line_that_may_be_an_entry_is_not_dropped_with_the_one_before(string line) =>
        Assert.Equal(line, Filter(Noise + line, "noise"));

    [Theory]
    [InlineData("a.b.BadException: x\n\tat a.B.c(B.java:1)\nCaused by: a.Other: y\n\t... 3 more\n")]
    [InlineData("a.b.JsonException: x\nSee the guide\n\tat a.B.c(B.java:1)\n")]
    [InlineData("net.game.class_151: x\n\tat a.B.c(B.java:1)\n")]
    [InlineData("   - one\n\n   - two\n")]
    public void A_trace_or_an_indented_line_goes_with_its_entry(string lines) =>
        Assert.Equal("[09:00:01] [t/INFO]: next\n", Filter($"{Noise}{lines}[09:00:01] [t/INFO]: next\n", "noise"));

    [Theory]
    [InlineData("[1:00] [t/INFO]: \e[32mSaved\e[m 3 chunks\n", "Saved 3", true)]
    [InlineData("[1:00] [t/INFO]: Missing:\n  a:b\n", @"Missing:\s+a:b", true)]
    [InlineData("[1:00] [t/INFO]: Missing:\r\na:b\r\n", @"Missing:\na:b$", true)]
    [InlineData("[1:00] [t/INFO]: Failed\na.BadException: secret\n", "secret", false)]
    public void Rules_see_the_whole_message_without_its_colours_or_its_trace(string log, string pattern, bool isDropped) =>
        Assert.Equal(isDropped ? "" : log, Filter(log, pattern));

    [Fact]
    public void A_rule_whose_accent_is_a_character_of_its_own_gets_a_warning()
    {
        Rules("cafe\u0301");

        WasReported(ProblemKind.Warning, "toml:2: .*in two parts");
    }

    [Theory]
    [InlineData("\r")]
    [InlineData("\r\n")]
    [InlineData("\r\r\n")]
    public void Any_line_end_ends_a_line(string end) =>
        Assert.Equal($"[1:01] [t/WARN]: kept{end}", Filter($"[1:00] [t/INFO]: noise{end}[1:01] [t/WARN]: kept{end}", "noise$"));

    [Theory]
    [InlineData("03déc.2023 07:08:09.010", "2023-12-03 07:08:09")]
    [InlineData("03Dez.2023 07:08:09.010", "2023-12-03 07:08:09")]
    [InlineData("03мая2023 07:08:09.010", "2023-05-03 07:08:09")]
    [InlineData("0311월2023 07:08:09.010", "2023-11-03 07:08:09")]
    [InlineData("03ene.2023 07:08:09.010", "2023-01-03 07:08:09")]
    [InlineData("2023-04-03T09:08:09.010+02:00", "2023-04-03 07:08:09")]
    public void A_time_is_read_in_any_language(string written, string meant)
    {
        Assert.Equal([meant], Times($"[{written}] [t/INFO]: x"));
        Assert.Empty(Problems);
    }

    [Fact]
    public void A_time_with_no_date_goes_on_past_midnight_and_a_straggler_does_not_turn_it_back()
    {
        string[] times = ["23:59:58", "00:00:00", "23:59:59", "00:00:02", "19:00:00", "03:00:00"];

        Assert.Equal(
            ["01", "02", "01", "02", "02", "03"],
            Times(string.Concat(times.Select(time => $"[{time}] [t/INFO]: x\n")), new DateOnly(2024, 6, 1))
                .Select(time => time[8..10]));
        Assert.Empty(Problems);
    }

    [Theory]
    [InlineData("[03Xyz2023 07:08:09.010] [t/INFO]: x", "'03Xyz2023' cannot be read.*--date")]
    [InlineData("[1:00] [t/INFO]: x\nwhat is this", "the log:2: .*no layout")]
    [InlineData("[1:00] [t/INFO]: \u00E9", "not UTF-8.*--encoding")]
    public void A_guess_is_named(string log, string warning)
    {
        Assert.NotEmpty(LogFiles.Read(new MemoryStream(Encoding.Latin1.GetBytes(log)), null, new() { Report = Report }).ToList());
        WasReported(ProblemKind.Warning, warning);
    }

    [Theory]
    [InlineData("Cp1251", "Привет")]
    [InlineData("shift_jis", "保存中")]
    [InlineData("UTF-16LE", "保存中")]
    public void A_log_is_read_in_the_encoding_that_is_given(string name, string text)
    {
        var options = new LogReadOptions { Encoding = Encodings.Find(name) };
        var log = new MemoryStream(options.Encoding.GetBytes($"[1:00] [t/INFO]: {text}\n"));

        Assert.Equal(text, Assert.Single(LogFiles.Read(log, null, options)).Message);
    }

    [Fact]
    public void A_gzip_file_that_is_cut_anywhere_is_an_error_and_several_whole_members_are_not()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(
                Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 9).Select(i => $"[1:00] [t/INFO]: {i * 7919}\n"))));
        }

        byte[] twice = [.. packed.ToArray(), .. packed.ToArray()];
        Assert.Equal(18, LogFiles.Read(new MemoryStream(twice)).Count());
        Assert.All(Enumerable.Range(2, twice.Length - 2).Where(length => length != twice.Length / 2), length =>
            Assert.Throws<InvalidDataException>(() => LogFiles.Read(new MemoryStream(twice, 0, length)).Count()));
    }

    [Fact]
    public async Task The_last_entry_of_a_silent_pipe_does_not_wait_for_the_next()
    {
        using var writer = new AnonymousPipeServerStream();
        using var pipe = new AnonymousPipeClientStream(PipeDirection.In, writer.ClientSafePipeHandle);
        var taken = new TaskCompletionSource<LogEntry>(TaskCreationOptions.RunContinuationsAsynchronously);
        var following = Task.Run(() => LogFiles.Follow(pipe, TimeProvider.System, new(), taken.SetResult, default));

        writer.Write(Encoding.UTF8.GetBytes(Noise));

        Assert.Equal("noise", (await taken.Task.WaitAsync(Wait.Limit)).Message);
        writer.SafePipeHandle.Dispose();
        await following.WaitAsync(Wait.Limit);
    }

    [Fact]
    public void A_filter_drops_the_entries_that_a_rule_matches_and_no_other_line()
    {
        var random = new Random(3);
        string[] headers = ["[1:00] [t/INFO]: ", "\e[33m[1:00 WARN]: ", "> \r\e[K[1:00] [t/SEVERE] (x) ", "1:00:00 [FINE] "];
        string[] tails = ["", "", "\n  more", "\na.BadException: x\n\tat a.B.c(B.java:1)", "\n\n\tat a.B.c(B.java:1)"];
        string[] strays = ["# noise", "noise of the JVM", "2025-01-01 10:00:00 main ERROR noise"];
        var rules = Rules("noise");
        for (var round = 0; round < 300; round++)
        {
            var end = random.GetItems(["\n", "\r\n", "\r"], 1)[0];
            var entries = Enumerable.Range(0, 12).Select(i =>
            {
                var word = random.GetItems(["noise", "news"], 1)[0];
                return random.Next(4) == 0
                    ? (Text: $"{random.GetItems(strays, 1)[0]} {i}", IsKept: true)
                    : (Text: $"{random.GetItems(headers, 1)[0]}{word} {i}{random.GetItems(tails, 1)[0]}", IsKept: word == "news");
            }).ToList();
            string Joined(bool all) =>
                string.Concat(entries.Where(entry => all || entry.IsKept).Select(entry => $"{entry.Text}\n".Replace("\n", end)));

            Assert.Equal(Joined(all: false), Filter(Joined(all: true), rules));
        }
    }

    private static string Filter(string log, LogRules rules)
    {
        using var output = new MemoryStream();
        LogFiles.Filter(new MemoryStream(Encoding.UTF8.GetBytes(log)), output, rules);
        return Encoding.UTF8.GetString(output.ToArray());
    }

    private LogRules Rules(string pattern) =>
        LogRules.Load([Folder.Write("a.toml", $"logLevels = []\nfilterRules = ['{pattern}']")], Report);

    private string Filter(string log, string pattern) => Filter(log, Rules(pattern));

    private IEnumerable<string> Times(string log, DateOnly? first = null) => LogFiles
        .Read(new MemoryStream(Encoding.UTF8.GetBytes(log)), new FakeTimeProvider(), new() { FirstDay = first, Report = Report })
        .Select(entry => entry.Time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", null));
}
