using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>Warns of a question that the player cannot answer as its author meant.</summary>
internal static class ChoiceWarnings
{
    /// <param name="spans">The finished message.</param>
    /// <param name="opened">Each <c>choice</c> tag of its markup, with its place there.</param>
    /// <param name="warnings">Where the warnings go.</param>
    public static void Add(
        ImmutableArray<MessageSpan> spans, IEnumerable<(string Id, int Offset, int Length)> opened, WarningList warnings)
    {
        var withText = spans.Where(span => !string.IsNullOrWhiteSpace(span.Text))
            .Select(span => span.Style.Choice?.Id)
            .ToHashSet();
        foreach (var (id, offset, length) in opened.Where(choice => !withText.Contains(choice.Id)))
        {
            warnings.Add(offset, length, $"The choice {WarningList.Quote(id)} has no text, so the player cannot see it.");
        }

        var choices = spans.Select(span => span.Style.Choice).OfType<ChoiceStyle>().Distinct().ToList();
        var hasPrompt = spans.Any(span => span.Inline is InlinePrompt or InlineInput);
        if (choices.Count > 0 && !hasPrompt && choices.TrueForAll(choice => choice.IsDisabled))
        {
            warnings.Add("Every choice is disabled, so the player cannot answer.");
        }

        if (choices.Count(choice => choice is { IsDefault: true, IsDisabled: false }) > 1)
        {
            warnings.Add("More than one choice is the default; the first is used.");
        }
    }
}
