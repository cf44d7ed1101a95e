namespace Embers.Render;

/// <summary>Lets Thai, Lao, Khmer and Burmese, which are written without spaces, break between words.</summary>
internal static class DictionaryBreaks
{
    public static void Add(string text, bool[] allowed)
    {
        for (int start = 0, end; start < text.Length; start = end + 1)
        {
            end = start;
            while (end < text.Length
                && (ClassOf(text[end]) == BreakClass.SA || (end > start && ClassOf(text[end]) == BreakClass.CM)))
            {
                end++;
            }

            if (end - start > 2)
            {
                foreach (var at in Platform.Current.WordEnds(text[start..end]).Where(at => start + at < end))
                {
                    allowed[start + at] = true;
                }
            }
        }
    }

    private static BreakClass ClassOf(char unit) => CharacterProperties.Of(unit).Break;
}
