namespace Embers.Ops;

/// <summary>Pairs the braces of patterns and lookups, which nest.</summary>
internal static class Braces
{
    /// <summary>Where the brace that was opened just before <paramref name="start"/> is closed, or -1.</summary>
    public static int End(string text, int start)
    {
        var depth = 1;
        for (var at = start; at < text.Length; at++)
        {
            depth += text[at] switch { '{' => 1, '}' => -1, _ => 0 };
            if (depth == 0)
            {
                return at;
            }
        }

        return -1;
    }
}
