using System.Collections.Immutable;
using System.Text;

namespace Embers.Text;

/// <summary>
/// A message with some of its arguments changed. It is a pure function of the message's NBT and the new values, so the event log
/// and the viewers are given those values alone, and each comes to the same message.
/// </summary>
/// <param name="Content">The new content. It is the old one if nothing changed, or if there is a problem.</param>
/// <param name="Changed">The arguments whose values differ, in the message's order.</param>
/// <param name="Problem">One sentence on why the change cannot be made, or null.</param>
internal readonly record struct ArgumentChange(
    MessageContent Content, ImmutableArray<(string Name, string Value)> Changed, string? Problem = null)
{
    public static ArgumentChange Of(MessageContent content, IEnumerable<(string Name, string Value)> given)
    {
        // An argument may become a translation, or stop being one, and is the same argument.
        var values = content.Arguments.ToDictionary(each => TranslatedArgument.Unmarked(each.Name), StringComparer.Ordinal);
        foreach (var (name, value) in given)
        {
            if (name is null || !values.ContainsKey(TranslatedArgument.Unmarked(name)))
            {
                return new(content, [], Unknown(name, content));
            }

            values[TranslatedArgument.Unmarked(name)] = (name, value ?? "");
        }

        (string Name, string Value)[] all = [.. content.Arguments.Select(each => values[TranslatedArgument.Unmarked(each.Name)])];
        ImmutableArray<(string, string)> changed = [.. all.Where((argument, i) => argument != content.Arguments[i])];
        if (changed.IsEmpty)
        {
            return new(content, []);
        }

        return (ParsedAgain(content, all) ?? Replaced(content, all)) switch
        {
            null => new(content, [], "The message's spans do not follow from its markup, so send the whole message again."),
            { } next when next.Waits != content.Waits =>
                new(content, [], "Arguments cannot change whether a message waits, so send the whole message again."),
            { } next => new(next with { Arguments = [.. all] }, changed),
        };
    }

    private static string Unknown(string? name, MessageContent content)
    {
        const int Listed = 10;
        var names = content.Arguments.Take(Listed).Select(argument => WarningList.Quote(argument.Name));
        var has = content.Arguments.IsEmpty ? "It was sent with none." : $"It has {string.Join(", ", names)}.";
        return $"The message has no argument {WarningList.Quote(name)}. {has}";
    }

    /// <summary>Null unless the old values give the stored spans, which proves that the stored context is all it takes.</summary>
    private static MessageContent? ParsedAgain(MessageContent content, (string, string)[] arguments)
    {
        if (content.Markup is not { } markup || ParsingContext.Read(content.Context) is not { } options)
        {
            return null;
        }

        var before = MarkupParser.Parse(markup, null, options, [.. content.Arguments]);
        if (!before.Spans.SequenceEqual(content.Spans) && !Joined(before.Spans).SequenceEqual(Joined(content.Spans)))
        {
            return null;
        }

        // A sender may have given settings beside the markup. They stay, unless an argument changes them.
        var after = MarkupParser.Parse(markup, null, options, arguments);
        var settings = content.Settings;
        foreach (var tag in TagNames.Settings)
        {
            settings = tag.Follow(settings, before.Settings, after.Settings);
        }

        var kept = content.Warnings.Except(before.Warnings.Except(after.Warnings));
        return content with
        {
            Spans = after.Spans,
            Settings = settings,
            Warnings = [.. kept.Concat(after.Warnings.Except(before.Warnings)).Take(WarningList.Capacity + 1)],
            Depth = after.Depth,
            Overflowed = after.Overflowed,
        };
    }

    /// <summary>The spans as they look, however their text is split among neighbours of one style.</summary>
    private static IEnumerable<(string Text, SpanStyle Style, Inline? Inline)> Joined(ImmutableArray<MessageSpan> spans)
    {
        var text = new StringBuilder();
        for (var i = 0; i < spans.Length; i++)
        {
            var span = spans[i];
            text.Append(span.Text);
            var goesOn = span.Inline is null && i + 1 < spans.Length && spans[i + 1] is { Inline: null } next
                && next.Style == span.Style;
            if (!goesOn)
            {
                yield return (text.ToString(), span.Style, span.Inline);
                text.Clear();
            }
        }
    }

    /// <summary>
    /// For a message that was stored without the context that it needs. Each old value is replaced in the text, if it stands
    /// there exactly as often as the markup names it. Otherwise the result is null.
    /// </summary>
    private static MessageContent? Replaced(MessageContent content, (string Name, string Value)[] arguments)
    {
        var spans = content.Spans;
        for (var i = 0; i < arguments.Length; i++)
        {
            var (name, value) = arguments[i];
            var old = content.Arguments[i].Value;
            if (arguments[i] == content.Arguments[i])
            {
                continue;
            }

            if (TranslatedArgument.IsMarked(name) || name != content.Arguments[i].Name)
            {
                return null;
            }

            var found = old.Length == 0 ? 0 : spans.Sum(span => span.Inline is null ? span.Text.AsSpan().Count(old) : 0);
            var size = spans.Sum(span => (long)span.Text.Length) + ((long)found * value.Length);
            if (found == 0 || found != content.Markup.AsSpan().Count($"{{{name}}}") || size > MessageLimits.MaxExpandedSize)
            {
                return null;
            }

            spans = new MessageClamp(new()).Spans(spans.Select(span =>
                span.Inline is null ? new(span.Text.Replace(old, value, StringComparison.Ordinal), span.Style) : span));
        }

        return content with { Spans = spans };
    }
}
