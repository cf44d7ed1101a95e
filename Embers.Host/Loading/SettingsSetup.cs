using Akka.Configuration;
using Embers.Actors;
using Embers.Ops;
using Embers.Render;
using Embers.Text;

namespace Embers.Host;

/// <summary>The settings of a run.</summary>
internal static class SettingsSetup
{
    extension(RunContext run)
    {
        /// <summary>The user's settings as HOCON text that is known to parse; empty if there are none.</summary>
        public string SettingsText => FileOf(run).Text;

        /// <summary>The user's settings, with no defaults behind them.</summary>
        public Config Settings => FileOf(run).Config;

        /// <summary>What a request may hold, by the user's settings.</summary>
        public Limits Limits => run.Once(() => EngineSettings.From(run.Settings).Limits);

        /// <summary>Reads some of the user's settings. An error names its line.</summary>
        public T ReadSettings<T>(Func<Config, T> read) => FileOf(run).Read(read);

        /// <summary>A viewer's settings, with what a modpack's client file switches off also off.</summary>
        public ViewerSettings WithModSettings(ViewerSettings viewer)
        {
            var mod = ModSettingsOf(run);
            return viewer with
            {
                HidesMessages = !mod.ShowsMessages,
                ReducedMotion = viewer.ReducedMotion || mod.ReducesMotion,
                DisabledEffects = [.. viewer.DisabledEffects.Union(mod.DisabledEffects)],
                MaxDurationTicks = mod.ViewerDurationTicks,
                MaxMessages = mod.ViewerMessages,
            };
        }
    }

    private static ModSettings ModSettingsOf(RunContext run) =>
        run.Once(() => ModSettings.Load(run.ConfigDirectory, () => ViewerSettings.EffectNames(run.Effects), run.Report));

    private static SettingsFile FileOf(RunContext run) => run.Once(() =>
    {
        var folder = run.ConfigDirectory;
        if (run.HasConfigOption && !Directory.Exists(folder))
        {
            throw new EmbersException(File.Exists(folder)
                ? $"{folder}: --config takes the folder that holds embers.conf, not a file."
                : $"{folder}: there is no such folder.");
        }

        var file = SettingsFile.Load(folder, ModSettingsOf(run).ToHocon(), run.Terminal.Variable, run.Warn);

        // The engine reads them again from the text, where it could name no line.
        file.Read(EngineSettings.From);
        return file;
    });
}
