using System.Text;

namespace Embers.Render;

/// <summary>
/// The levels of a paragraph in which some ranges are isolated, as if each stood between FSI and PDI: a range takes its direction
/// from its own letters, and nothing in it changes the order of the text round it.
/// </summary>
internal sealed class IsolatedParagraph
{
    private const char OpenIsolate = '\u2068';
    private const char CloseIsolate = '\u2069';

    /// <summary>A word joiner, which the bidi rules pass over.</summary>
    private const char Ignored = '\u2060';

    private readonly BidiParagraph _paragraph;

    /// <summary>Where each unit of the text is once the marks are in; null if there are none.</summary>
    private readonly int[]? _places;

    /// <param name="text">One paragraph.</param>
    /// <param name="ranges">In order, and none inside another.</param>
    public IsolatedParagraph(ReadOnlySpan<char> text, IReadOnlyList<(int Start, int End)> ranges)
    {
        if (ranges.Count == 0)
        {
            _paragraph = new BidiParagraph(text);
            return;
        }

        _places = new int[text.Length];
        var marked = new StringBuilder();
        var done = 0;
        foreach (var (start, end) in ranges)
        {
            if (!IsNumber(text[start..end]))
            {
                Copy(text, done, start, marked);
                Isolate(text, start, end, marked);
                done = end;
            }
        }

        Copy(text, done, text.Length, marked);

        // A paragraph that is one argument and nothing else, such as a line of dialogue, starts at that argument's side.
        var isAlone = ranges is [var only] && text[..only.Start].IsWhiteSpace() && text[only.End..].IsWhiteSpace();
        _paragraph = new BidiParagraph(marked.ToString(), isAlone ? new BidiParagraph(text).Level : null);
    }

    public byte Level => _paragraph.Level;

    public byte LevelAt(int index) => _paragraph.Levels[_places?[index] ?? index];

    // Digits have no direction to leak, and "{done}/{total}" or "{minutes}:{seconds}" must stay one number.
    private static bool IsNumber(ReadOnlySpan<char> text) =>
        text is [>= '0' and <= '9', ..] && char.IsAsciiDigit(text[^1]) && text.Trim("0123456789.,:").IsEmpty;

    private void Copy(ReadOnlySpan<char> text, int start, int end, StringBuilder marked)
    {
        for (var i = start; i < end; i++)
        {
            _places![i] = marked.Length;
            marked.Append(text[i]);
        }
    }

    // The range can neither close the isolate that it is in, nor leave one of its own open.
    private void Isolate(ReadOnlySpan<char> text, int start, int end, StringBuilder marked)
    {
        var open = 0;
        marked.Append(OpenIsolate);
        for (var i = start; i < end; i++)
        {
            var type = CharacterProperties.Of(text[i]).Bidi;
            var wouldEscape = type == BidiClass.B || (type == BidiClass.PDI && open == 0);
            open += type switch
            {
                BidiClass.LRI or BidiClass.RLI or BidiClass.FSI => 1,
                BidiClass.PDI when open > 0 => -1,
                _ => 0,
            };
            _places![i] = marked.Length;
            marked.Append(wouldEscape ? Ignored : text[i]);
        }

        marked.Append(CloseIsolate, open + 1);
    }
}
