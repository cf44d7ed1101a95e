using Embers.Actors;

namespace Embers.Host;

/// <summary>How the server gets its engine: alone, or as one node of a cluster.</summary>
internal static class ClusterWiring
{
    public static void AddClusterOptions(this Verb serve)
    {
    }

    /// <summary>The server listens once this returns, and disposes the engine once its last request is answered.</summary>
    public static EmbersEngine StartEngine(RunContext run, EmbersOptions options) => EmbersEngine.Start(options);

    /// <summary>Why this node should get no traffic just now, or null.</summary>
    public static string? WhyUnready(EmbersEngine engine) => null;
}
