using System.CommandLine;
using System.Globalization;
using Embers.Ops;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers logs</c>.</summary>
internal static class LogVerbs
{
    private const int EntriesBetweenChecks = 4096;

    public static Verb Create() => new("logs", "Filter a game's log, or send it through a Log4j file.") { Filter(), Route() };

    private static Verb Filter()
    {
        var log = new LogOperand();
        var rules = new Option<string[]>("--rules")
        {
            HelpName = "FILE",
            Description = "A logfilter.json or .toml. [default: those of the config folder]",
        };
        var stats = new Option<bool>("--stats")
        {
            Description = "Also print, to standard error, each rule's hits and the loudest sources left.",
        };
        var verb = new Verb("filter", "Print the entries that the rules let through, unchanged.")
        {
            log.Log,
            rules,
            stats,
            log.Encoding,
        };
        return verb.Runs(run =>
        {
            var loaded = run.LoadRules(
                run.Get(rules) is { Length: > 0 } given ? given : [.. LogRules.FilesIn(run.ConfigDirectory).Where(File.Exists)]);
            using var output = run.Terminal.OpenOutput();
            var found = log.Read(run, (input, options) => LogFiles.Filter(input, output, loaded, options, run.Stopping));
            if (found.Entries == 0 && loaded.Count > 0)
            {
                run.Warn(
                    "No line is in the Forge, Fabric, vanilla, Paper, BungeeCord or Embers layout, so nothing was filtered.");
            }

            if (run.Get(stats))
            {
                run.Note(string.Create(CultureInfo.InvariantCulture, $"Kept {found.Kept} of {found.Entries} entries."));
                PrintCounts(run, "Hits of each rule:", found.Hits);
                PrintCounts(run, "Loudest sources left:", found.Loudest);
            }

            return run.Outcome;
        });
    }

    private static void PrintCounts(RunContext run, string title, IEnumerable<(string Name, long Count)> rows)
    {
        run.Note(title);
        foreach (var (name, count) in rows)
        {
            run.Note(string.Create(CultureInfo.InvariantCulture, $"{count,10}  {name}"));
        }
    }

    private static Verb Route()
    {
        var log = new LogOperand();
        var file = new Option<string>("--log4j")
        {
            HelpName = "FILE",
            Description = "A file of Log4j 1 or 2, as XML, properties or JSON.",
            Required = true,
        };
        var under = new Option<string>("--under")
        {
            HelpName = "DIR",
            Description = "Write every file under this folder, whatever its path.",
        };
        var property = new Option<string[]>("--property") { HelpName = "K=V", Description = "A system property, for ${sys:K}." };
        var verb = new Verb("route", "Send a log's entries through a Log4j file's loggers and appenders.")
        {
            log.Log,
            file,
            under,
            property,
            log.Encoding,
            log.Date,
        };
        return verb.Runs(run =>
        {
            var properties = Operands.Arguments(run.Get(property), property.Name);
            var options = new Log4jOptions
            {
                Out = run.Out,
                Error = run.Error,
                RootFolder = run.Get(under),
                Properties = properties.Reverse().DistinctBy(pair => pair.Name).ToDictionary(),
                Variable = run.Terminal.Variable,
                Filters = run.Plugins.LogFilters,
                Clock = run.Clock,
            };
            long count;
            using (var router = Log4jRouter.Load(run.Get(file)!, run.Report, options))
            {
                count = log.Read(run, (input, reading) => RouteAll(run, input, reading, router, log.PathIn(run)));
            }

            run.Note(string.Create(CultureInfo.InvariantCulture, $"Entries read: {count}."));
            return run.Outcome;
        });
    }

    private static long RouteAll(RunContext run, Stream input, LogReadOptions reading, Log4jRouter router, string? path)
    {
        var count = 0L;
        LogFiles.Follow(input, run.Clock, reading, Route, run.Stopping);
        return count;

        void Route(LogEntry entry)
        {
            // An appender that writes to the log that is being read would feed it for ever. Some name their files as they go.
            if (count % EntriesBetweenChecks == 0 && path is not null && router.WritesTo(path))
            {
                throw new EmbersException($"{path} is both the log and an appender's file. Give --under, or copy the log.");
            }

            run.Stopping.ThrowIfCancellationRequested();
            router.Write(entry);
            count++;
        }
    }
}
