namespace Embers.Text;

/// <summary>
/// Tells a misspelt key of a file from one that is only of no use here, such as a comment or another program's.
/// </summary>
internal static class KnownKeys
{
    /// <summary>The warning for a key that is not known and is a slip or two from one that is; or else null.</summary>
    /// <param name="key">The key as it was written. Letter case alone makes no slip.</param>
    /// <param name="known">The keys that are read in that place.</param>
    public static string? NearMiss(string key, IEnumerable<string> known) =>
        Meant(key, known) is { } meant ? $"'{key}' is not a known key, and is ignored. Did you mean '{meant}'?" : null;

    /// <summary>The known key that an unknown one was probably meant to be.</summary>
    public static string? Meant(string key, IEnumerable<string> known)
    {
        var candidates = known.ToList();
        if (candidates.Contains(key, StringComparer.OrdinalIgnoreCase))
        {
            return null;
        }

        var letters = Letters(key);
        return candidates.Find(candidate => Letters(candidate).Equals(letters, StringComparison.OrdinalIgnoreCase))
            ?? Spelling.Nearest(key, candidates);
    }

    // max_queue_size and max-queue-size are both slips for maxQueueSize, however many separators they have.
    private static string Letters(string key) => string.Concat(key.Where(char.IsLetterOrDigit));
}
