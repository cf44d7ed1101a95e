namespace Embers.Text;

/// <summary>Suggestions for mistyped names.</summary>
internal static class Spelling
{
    private const int LongestWord = 64;

    /// <summary>The known word that is a slip or two away, if there is one.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        var nearest = (string?)null;
        var limit = word.Length switch { < 3 or > LongestWord => 0, < 6 => 2, _ => 3 };
        foreach (var candidate in known)
        {
            if (Math.Abs(candidate.Length - word.Length) < limit && Distance(word, candidate) is var distance && distance < limit)
            {
                nearest = candidate;
                limit = distance;
            }
        }

        return nearest;
    }

    /// <summary>A sentence to add to a warning, with its leading space; or nothing.</summary>
    public static string Hint(string word, IEnumerable<string> known) =>
        Nearest(word, known) is { } nearest ? $" Did you mean '{nearest}'?" : "";

    /// <summary>Insertions, deletions, replacements and swaps of neighbours, in any case.</summary>
    public static int Distance(string a, string b)
    {
        a = a.ToUpperInvariant();
        b = b.ToUpperInvariant();
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
