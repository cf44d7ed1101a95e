using Embers.Ops;
using Embers.Text;

namespace Embers.Host;

/// <summary>The plugins of a run. Their folder is beside the config folder.</summary>
internal static class PluginSetup
{
    extension(RunContext run)
    {
        /// <summary>What the plugins have registered.</summary>
        public PluginHost Plugins => run.Once(() => Load(run));

        /// <summary>The built-in effects and those of the plugins.</summary>
        public EffectRegistry Effects => run.Plugins.Effects;
    }

    private static PluginHost Load(RunContext run)
    {
        var host = new PluginHost(new(), new());
        var file = Path.Combine(run.ConfigDirectory, "mixinhelper.json");
        var folder = Path.GetFullPath(Path.Combine(run.ConfigDirectory, "..", "plugins"));
        if (Directory.Exists(folder))
        {
            // Without its rules, a plugin would run the very methods that they were written to stop.
            var rules = File.Exists(file) ? MethodRules.Load(file, run.Report) : null;
            PluginFolder.Load(folder, host, run.Report, rules);
        }

        return host;
    }
}
