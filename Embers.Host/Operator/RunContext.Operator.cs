using Embers.Ops;
using Embers.Text;

namespace Embers.Host;

internal sealed partial class RunContext
{
    private int _errors;

    /// <summary>The built-in effects and those of the plugins.</summary>
    public EffectRegistry Effects => Plugins.Effects;

    /// <summary>What the plugins have registered. Their folder is beside the config folder.</summary>
    public PluginHost Plugins => field ??= LoadPlugins();

    /// <summary>The remaps of the config folder, for screens that are read from the log.</summary>
    public ScreenTransform Transform => field ??= new ScreenRemapper(RemapTable.Load(ConfigDirectory, Report, KnownIds())).Apply;

    /// <summary>Failed if any file or rule has been rejected, and otherwise done.</summary>
    public int Outcome => _errors > 0 ? ExitCode.Failed : ExitCode.Done;

    public KnownIds KnownIds() => Assets is null ? new() : new KnownIds().AddPacks(Assets);

    public void Report(FileProblem problem)
    {
        _errors += problem.Kind == ProblemKind.Error ? 1 : 0;
        Note($"{problem.Kind.ToString().ToLowerInvariant()}: {problem}");
    }

    /// <summary>
    /// A rule that is broken is skipped. A whole file that is broken stops the command, which was asked to use it.
    /// </summary>
    public LogRules LoadRules(string[] files)
    {
        Array.ForEach(files, file => RuleFiles.Read(file, _ => { }));
        return LogRules.Load(files, Report);
    }

    private PluginHost LoadPlugins()
    {
        var host = new PluginHost(new(), new());
        var file = Path.Combine(ConfigDirectory, "mixinhelper.json");
        var folder = Path.GetFullPath(Path.Combine(ConfigDirectory, "..", "plugins"));
        if (Directory.Exists(folder))
        {
            // Without its rules, a plugin would run the very methods that they were written to stop.
            var rules = File.Exists(file) ? MethodRules.Load(file, Report) : null;
            PluginFolder.Load(folder, host, Report, rules);
        }

        return host;
    }
}
