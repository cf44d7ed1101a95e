namespace Embers.Text;

/// <summary>The words that markup and NBT use for the members of each enumeration, in the order of their values.</summary>
internal static class SettingNames
{
    public static readonly string[] Anchors =
    [
        "TOP_LEFT", "TOP_CENTER", "TOP_RIGHT", "MIDDLE_LEFT", "MIDDLE", "MIDDLE_RIGHT",
        "BOTTOM_LEFT", "BOTTOM_CENTER", "BOTTOM_RIGHT",
    ];

    public static readonly string[] Aligns = ["LEFT", "CENTER", "RIGHT"];

    public static readonly string[] Fits = ["STRETCH", "CROP"];

    /// <summary>Where the word stands among the names, in any case, or -1.</summary>
    public static int IndexOf(ReadOnlySpan<string> names, ReadOnlySpan<char> word)
    {
        for (var i = 0; i < names.Length; i++)
        {
            if (word.Equals(names[i], StringComparison.OrdinalIgnoreCase))
            {
                return i;
            }
        }

        return -1;
    }
}
