namespace Embers.Render;

/// <summary>How long a text takes to read, by the rule of subtitles: so many characters a second, spaces included.</summary>
internal static class ReadingTime
{
    public const int UsualSpeed = 20;

    // A character of these scripts says more than a letter does: 9 or 12 of them are read in the time of 20 letters.
    private const double ChineseOrJapanese = 20.0 / 9;
    private const double Korean = 20.0 / 12;

    /// <param name="layout">The message in its reader's language.</param>
    /// <param name="speed">Letters a second.</param>
    public static double SecondsOf(MessageLayout layout, double speed) => layout.Clusters.Sum(WeightOf) / speed;

    private static double WeightOf(Cluster cluster) => cluster.CodePoint switch
    {
        '\n' => 0,
        (>= 0x1100 and <= 0x11FF) or (>= 0xAC00 and <= 0xD7FF) => Korean,
        var codePoint when HanFonts.AppliesTo(codePoint) => ChineseOrJapanese,
        _ => 1,
    };
}
