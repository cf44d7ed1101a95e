namespace Embers.Text;

/// <summary>
/// Finds where the values of a message's arguments lie in its text. A message keeps its markup and its arguments, so the places
/// need not be stored or sent.
/// </summary>
internal static class ArgumentPlaces
{
    /// <summary>
    /// The places in order, counted through the spans that are text. There are none if the spans do not follow from the markup.
    /// </summary>
    public static List<(int Start, int End)> Of(MessageContent content)
    {
        if (content.Arguments.IsEmpty || content.Markup is null || ParsingContext.Read(content.Context) is not { } options)
        {
            return [];
        }

        List<(int, int)> places = [];
        var again = MarkupParser.Parse(content.Markup, null, options, [.. content.Arguments], places);
        return TextOf(again) == TextOf(content) ? places : [];
    }

    private static string TextOf(MessageContent content) =>
        string.Concat(content.Spans.Where(span => span.Inline is null).Select(span => span.Text));
}
