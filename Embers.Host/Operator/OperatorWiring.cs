using Embers.Ops;
using Embers.Text;

namespace Embers.Host;

/// <summary>What the operator tools add to the server: its logging, and remaps of each screen that leaves it.</summary>
internal static class OperatorWiring
{
    private const string DefaultLogging = $"""
        <Configuration>
          <Appenders>
            <Console name="console" target="SYSTEM_ERR"><PatternLayout pattern="{EntryHeader.OurPattern}"/></Console>
          </Appenders>
          <Loggers>
            <Logger name="{LogRules.OwnLogger}" level="info"/>
            <Root level="warn"><AppenderRef ref="console"/></Root>
          </Loggers>
        </Configuration>
        """;

    public static void AddOperatorTools(this WebApplicationBuilder builder, RunContext run)
    {
        var options = new Log4jOptions
        {
            Out = run.Out,
            Error = run.Error,
            Variable = run.Terminal.Variable,
            Filters = run.Plugins.LogFilters,
            Clock = run.Clock,
        };
        WriteDefaultRules(run);
        builder.Logging.AddLogRules(run.ConfigDirectory).AddLog4j(Log4jFileOf(run) is { } file
            ? Log4jRouter.Load(file, run.Report, options)
            : Log4jRouter.Parse(DefaultLogging, "the default logging", run.Report, options));

        // The types that screens use are fixed at start; the watch tells the operator of a mistake as soon as it is saved.
        builder
            .Services.AddSingleton(_ => new LiveRemaps(run.ConfigDirectory, run.Report, run.KnownIds()))
            .AddSingleton<ScreenTransform>(services =>
                new ScreenRemapper(services.GetRequiredService<LiveRemaps>().Current).Apply);
    }

    private static string? Log4jFileOf(RunContext run)
    {
        List<string> Present(params string[] names) =>
            [.. names.Select(name => Path.Combine(run.ConfigDirectory, name)).Where(File.Exists)];
        var files = Present(Log4jFile.Names);
        foreach (var other in files.Skip(1))
        {
            run.Warn($"{other} is ignored, since there is also {files[0]}.");
        }

        foreach (var yaml in Present("log4j2.yaml", "log4j2.yml"))
        {
            run.Warn($"{yaml} is ignored: the YAML form is not read. Write it as XML, JSON or properties.");
        }

        return files.FirstOrDefault();
    }

    private static void WriteDefaultRules(RunContext run)
    {
        try
        {
            if (LogRules.FilesIn(run.ConfigDirectory) is [var json, ..] && !File.Exists(json))
            {
                WholeFile.Write(
                    json,
                    file => file.Write(System.Text.Encoding.UTF8.GetBytes(RuleFiles.DefaultJson)),
                    makeFolder: true);
            }
        }
        catch (EmbersException)
        {
            // The file is only an example, and a server's settings are often read-only.
        }
    }
}
