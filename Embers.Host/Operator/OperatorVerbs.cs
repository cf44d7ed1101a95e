namespace Embers.Host;

/// <summary>The operator tools: <c>remap</c>, <c>logs</c> and <c>patch</c>.</summary>
internal static class OperatorVerbs
{
    public static Verb[] All() => [];
}
