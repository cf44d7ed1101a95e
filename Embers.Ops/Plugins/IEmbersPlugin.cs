using Embers.Text;

namespace Embers.Ops;

/// <summary>
/// The entry point of a plugin: a public class with a constructor that takes nothing. A plugin is trusted code.
/// </summary>
public interface IEmbersPlugin
{
    /// <summary>Called once, as the plugin loads.</summary>
    void Register(PluginHost host);
}

/// <summary>What a plugin may add to.</summary>
/// <param name="Effects">Its effects go here.</param>
/// <param name="LogFilters">Its filters for Log4j files go here.</param>
public sealed record PluginHost(EffectRegistry Effects, LogFilterRegistry LogFilters);
