namespace Embers.Host;

/// <summary>The command that draws markup with no engine: <c>render</c>.</summary>
internal static class PreviewVerbs
{
    public static Verb[] All() => [];
}
