using Embers.Persistence;

namespace Embers.AspNetCore;

/// <summary>Finds what was searched for in a text, as loosely as a search does: whatever its case, accents and punctuation.</summary>
internal static class Excerpt
{
    private const int Lead = 24;

    /// <summary>So many characters fit in any list.</summary>
    private const int InSight = 48;

    /// <summary>Where its first occurrence starts and ends, or null.</summary>
    public static (int Start, int End)? Find(string text, string wanted)
    {
        Func<string, string> plain = Words.Of(wanted).Length > 0 ? Words.Of : Words.Fold;
        var sought = plain(wanted);
        bool Holds(string part) => plain(part).Contains(sought, StringComparison.Ordinal);

        if (!Holds(text))
        {
            return null;
        }

        var end = First(text.Length, length => Holds(text[..length]));
        return (end - First(end, length => Holds(text[(end - length)..end])), end);
    }

    /// <summary>A line of the text that starts shortly before what was searched for.</summary>
    public static string Around(string text, string wanted, int most)
    {
        var (start, end) = Find(text, wanted) ?? (0, 0);
        if (start <= Lead || end <= InSight)
        {
            return Wording.Shorten(text, most);
        }

        var afterSpace = text.IndexOf(' ', start - Lead, Lead) + 1;
        var from = afterSpace > 0 ? afterSpace : start - (Lead / 2);
        return $"…{Wording.Shorten(text[(char.IsLowSurrogate(text[from]) ? from - 1 : from)..], most)}";
    }

    /// <summary>The least number for which something holds, given that it holds for the greatest.</summary>
    private static int First(int greatest, Func<int, bool> holds)
    {
        var low = 0;
        while (low < greatest)
        {
            var middle = (low + greatest) / 2;
            (low, greatest) = holds(middle) ? (low, middle) : (middle + 1, greatest);
        }

        return low;
    }
}
