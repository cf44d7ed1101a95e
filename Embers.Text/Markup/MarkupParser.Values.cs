using System.Collections.Immutable;
using System.Text;

namespace Embers.Text;

// Puts arguments into the text and into tags' values. A tag has been read by then, so an argument cannot end it or add to it.
internal sealed partial class MarkupParser : IValueReader
{
    /// <inheritdoc/>
    public ImmutableArray<MessageSpan> Words(string value)
    {
        var spans = new SpanWriter(_warnings);
        for (var at = 0; at < value.Length;)
        {
            var used = value[at] is '{' or '%' && !Overflowed ? ReadArgument(value, at, spans, SpanStyle.Plain) : 0;
            _expanded += used > 0 ? _lastArgumentLength : 0;
            if (used == 0)
            {
                at += value.AsSpan(at).StartsWith("\\{") ? 1 : 0;
                spans.Add(value.AsSpan(at, 1), SpanStyle.Plain);
                used = 1;
            }

            at += used;
        }

        return spans.Finish();
    }

    /// <inheritdoc/>
    public ImmutableArray<MessageSpan> Markup(string value)
    {
        if (_nesting == InlineTranslation.MaxDepth || Overflowed)
        {
            return [new MessageSpan(value)];
        }

        var inner = new MarkupParser(value, this);
        inner.ReadAll();
        var spans = inner._spans.Finish(trims: false);
        _expanded += inner.Size - Size;
        _readInVain = inner._readInVain;
        _unnumbered = inner._unnumbered;
        foreach (var warning in inner._warnings.ToImmutable())
        {
            _warnings.Add(warning.Message);
        }

        return spans;
    }

    /// <summary>
    /// Writes the argument that is named at a position, and gives the length of its name with the braces, or 0.
    /// </summary>
    private int ReadArgument(string text, int at, SpanWriter spans, SpanStyle style)
    {
        _lastArgumentLength = 0;
        if (_translation is not null)
        {
            return ReadPlaceholder(text, at, spans, style);
        }

        if (text[at] != '{' || _arguments.Match(text.AsSpan(at), out var length) is not { } argument)
        {
            return 0;
        }

        if (argument.Translation is { } translation)
        {
            spans.Add(translation, style);
            _expanded += argument.Length;
        }
        else
        {
            spans.AddArgument(argument.Text, style);
            _lastArgumentLength = argument.Length;
        }

        return length;
    }

    private string Fill(string value)
    {
        if ((_translation is null && _arguments.All.IsEmpty) || !value.Contains('{', StringComparison.Ordinal))
        {
            return value;
        }

        var filled = new StringBuilder();
        for (var at = 0; at < value.Length; at++)
        {
            if (value.AsSpan(at).StartsWith("\\{"))
            {
                filled.Append(value[++at]);
            }
            else if (value[at] == '{' && !Overflowed && TextOfArgument(value.AsSpan(at), out var length) is { } argument)
            {
                filled.Append(argument);
                at = at + length - 1;
                _expanded += argument.Length;
            }
            else
            {
                filled.Append(value[at]);
            }
        }

        return filled.ToString();
    }

    private string? TextOfArgument(ReadOnlySpan<char> text, out int length)
    {
        if (_translation is not null)
        {
            length = MarkupArguments.BracedLength(text);
            return length > 0 ? _translation.TextOf(text[1..(length - 1)].ToString()) : null;
        }

        var argument = _arguments.Match(text, out length);
        if (argument?.Translation is not null)
        {
            _warnings.Add($"{WarningList.Quote(text[..length])} is a translation, so this tag's value gets its key.");
        }

        return argument?.Text;
    }
}
