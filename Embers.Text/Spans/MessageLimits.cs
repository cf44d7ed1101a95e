using System.Globalization;

namespace Embers.Text;

/// <summary>How large a message and its parts may be.</summary>
internal static class MessageLimits
{
    public const int MaxSpanText = 65_536;
    public const int MaxId = 256;
    public const int MaxEffectString = 512;
    public const int MaxList = 256;
    public const float MinScale = 0.01f;
    public const float MaxScale = 100;
    public const float MaxOffset = 10_000;

    /// <summary>
    /// The characters that markup may expand to. An argument is copied wherever it is named and an effect onto every span under
    /// it, so without this a small request could fill the memory.
    /// </summary>
    public const int MaxExpandedSize = 4 << 20;

    /// <summary>The length of the longest start of the text that fits and does not end inside a grapheme cluster.</summary>
    public static int FittingLength(ReadOnlySpan<char> text, int limit)
    {
        if (text.Length <= limit)
        {
            return text.Length;
        }

        // Two more units are enough to tell whether a cluster goes on past the limit.
        text = text[..Math.Min(text.Length, limit + 2)];
        var length = 0;
        while (length + StringInfo.GetNextTextElementLength(text[length..]) is var next && next <= limit)
        {
            length = next;
        }

        return length;
    }
}
