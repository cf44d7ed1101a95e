namespace Embers.Text;

internal static class MarkupParser
{
    public static MessageContent Parse(string markup, Duration? duration, MarkupOptions options, (string, string)[] args) =>
        new([new(markup)], MessageSettings.Default) { Duration = duration, Markup = markup, Arguments = [.. args] };
}
