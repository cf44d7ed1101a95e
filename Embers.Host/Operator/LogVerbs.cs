using System.CommandLine;
using System.Globalization;
using Embers.Ops;
using Embers.Text;

namespace Embers.Host;

/// <summary><c>embers logs</c>.</summary>
internal static class LogVerbs
{
    public static Verb Create() => new("logs", "Filter a game's log, or send it through a Log4j file.") { Filter(), Route() };

    private static Argument<string?> LogArgument() =>
        new("LOG") { Description = "A log, which may be gzipped. [default: standard input]", Arity = ArgumentArity.ZeroOrOne };

    private static T Reading<T>(RunContext run, string? path, Func<Stream, T> read)
    {
        var isFile = path is not (null or "-");
        if (isFile && !File.Exists(path))
        {
            throw new EmbersException($"{path}: there is no such file.");
        }

        try
        {
            using var log = isFile
                ? new FileStream(path!, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0)
                : run.Terminal.OpenInput();
            return read(log);
        }
        catch (InvalidDataException e)
        {
            throw new EmbersException($"{path ?? "The input"} is a damaged gzip file; what came before the damage was used.", e);
        }
    }

    private static Verb Filter()
    {
        var log = LogArgument();
        var rules = new Option<string[]>("--rules")
        {
            HelpName = "FILE",
            Description = "A logfilter.json or .toml. [default: those of the config folder]",
        };
        var stats = new Option<bool>("--stats")
        {
            Description = "Also print, to standard error, each rule's hits and the loudest sources left.",
        };
        return new Verb("filter", "Print the entries that the rules let through, unchanged.") { log, rules, stats }.Runs(run =>
        {
            var loaded = run.LoadRules(
                run.Get(rules) is { Length: > 0 } given ? given : [.. LogRules.FilesIn(run.ConfigDirectory).Where(File.Exists)]);
            using var output = run.Terminal.OpenOutput();
            var found = Reading(run, run.Get(log), input => LogFiles.Filter(input, output, loaded, run.Stopping));
            if (found.Entries == 0 && loaded.Count > 0)
            {
                run.Warn("No line is in the Forge, Fabric, vanilla or Embers layout, so nothing was filtered.");
            }

            if (run.Get(stats))
            {
                void List(string title, IEnumerable<(string Name, long Count)> rows)
                {
                    run.Note(title);
                    rows.ToList()
                        .ForEach(row => run.Note(string.Create(CultureInfo.InvariantCulture, $"{row.Count,10}  {row.Name}")));
                }

                run.Note(string.Create(CultureInfo.InvariantCulture, $"Kept {found.Kept} of {found.Entries} entries."));
                List("Hits of each rule:", found.Hits);
                List("Loudest sources left:", found.Loudest);
            }

            return run.Outcome;
        });
    }

    private static Verb Route()
    {
        var log = LogArgument();
        var file = new Option<string>("--log4j")
        {
            HelpName = "FILE",
            Description = "A log4j2.xml or log4j.properties.",
            Required = true,
        };
        var under = new Option<string>("--under")
        {
            HelpName = "DIR",
            Description = "Write every file under this folder, whatever its path.",
        };
        var property = new Option<string[]>("--property") { HelpName = "K=V", Description = "A system property, for ${sys:K}." };
        return new Verb("route", "Send a log's entries through a Log4j file's loggers and appenders.")
        {
            log,
            file,
            under,
            property,
        }.Runs(run =>
        {
            var options = new Log4jOptions
            {
                Out = run.Out,
                Error = run.Error,
                RootFolder = run.Get(under),
                Properties = Operands
                    .Arguments(run.Get(property), property.Name)
                    .Reverse()
                    .DistinctBy(pair => pair.Name)
                    .ToDictionary(),
                Variable = run.Terminal.Variable,
                Filters = run.Plugins.LogFilters,
            };
            long count;
            using (var router = Log4jRouter.Load(run.Get(file)!, run.Report, options))
            {
                // An appender that writes to the log that is being read would feed it for ever.
                if (run.Get(log) is { } path && router.Files.Any(written => RealPath.Of(written) == RealPath.Of(path)))
                {
                    throw new EmbersException($"{path} is both the log and an appender's file. Give --under, or copy the log.");
                }

                count = Reading(run, run.Get(log), input => LogFiles.Read(input, run.Clock).LongCount(entry =>
                {
                    run.Stopping.ThrowIfCancellationRequested();
                    router.Write(entry);
                    return true;
                }));
            }

            run.Note(string.Create(CultureInfo.InvariantCulture, $"Entries read: {count}."));
            return run.Outcome;
        });
    }
}
