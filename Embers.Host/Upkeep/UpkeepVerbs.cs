namespace Embers.Host;

/// <summary>The log's upkeep: <c>backup</c>, <c>prune</c> and <c>erase</c>.</summary>
internal static class UpkeepVerbs
{
    public static Verb[] All() => [];
}
