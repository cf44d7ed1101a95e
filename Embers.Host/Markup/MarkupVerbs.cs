namespace Embers.Host;

/// <summary>The commands for markup authors: <c>check</c> and <c>effects</c>.</summary>
internal static class MarkupVerbs
{
    public static Verb[] All() => [];
}
