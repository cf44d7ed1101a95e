using Akka.Configuration;
using Embers.Actors;

namespace Embers.Host;

/// <summary>The settings of a run.</summary>
internal static class SettingsSetup
{
    extension(RunContext run)
    {
        /// <summary>The user's <c>embers.conf</c> as HOCON text that is known to parse; empty if there is none.</summary>
        public string SettingsText => FileOf(run).Text;

        /// <summary>The user's <c>embers.conf</c>, with no defaults behind it.</summary>
        public Config Settings => FileOf(run).Config;

        /// <summary>What a request may hold, by the user's settings.</summary>
        public Limits Limits => run.Once(() => EngineSettings.From(run.Settings).Limits);
    }

    private static SettingsFile FileOf(RunContext run) =>
        run.Once(() => SettingsFile.Load(run.ConfigDirectory, mustExist: run.HasConfigOption, run.Warn));
}
