namespace Embers.Host;

/// <summary>The commands that look after a cluster.</summary>
internal static class ClusterVerbs
{
    public static Verb[] All() => [];
}
