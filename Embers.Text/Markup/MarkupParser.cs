using System.Buffers;
using System.Text;

namespace Embers.Text;

/// <summary>
/// Turns markup into spans in one pass. It never throws and loses no text: what it cannot use is text or a warning.
/// </summary>
internal sealed partial class MarkupParser
{
    public const string Escapable = "<[{§&\\";

    private static readonly SearchValues<char> Special = SearchValues.Create(Escapable + "\r");

    private readonly string _markup;
    private readonly MarkupOptions _options;
    private readonly WarningList _warnings = new();
    private readonly MarkupArguments _arguments;
    private readonly OpenTags _open = new();
    private readonly SpanWriter _spans;
    private MessageSettings _settings = MessageSettings.Default;
    private Duration? _duration;
    private long _expanded;

    private MarkupParser(string markup, MarkupOptions options, ReadOnlySpan<(string, string)> args)
    {
        _markup = markup;
        _options = options;
        _arguments = new(args, _warnings);
        _spans = new(_warnings);
    }

    // Past this the message is refused when it is sent, so tags and arguments are no longer worked on.
    private bool Overflowed => _spans.Size + _open.Work + _expanded > MessageLimits.MaxExpandedSize;

    public static MessageContent Parse(string markup, Duration? duration, MarkupOptions options, (string, string)[] args)
    {
        var parser = new MarkupParser(markup, options, args);
        parser.ReadAll();
        return new(parser._spans.Finish(), parser._settings)
        {
            Duration = duration ?? parser._duration,
            Markup = markup,
            Arguments = parser._arguments.All,
            Context = parser._arguments.All.IsEmpty ? null : ParsingContext.Write(options, parser._borrowed?.Values.ToArray() ?? []),
            Warnings = parser._warnings.ToImmutable(),
            Depth = parser._open.Depth,
            Overflowed = parser.Overflowed,
        };
    }

    private void ReadAll()
    {
        for (var at = 0; at < _markup.Length;)
        {
            var plain = Overflowed ? -1 : _markup.AsSpan(at).IndexOfAny(Special);
            var used = plain == 0 ? ReadSpecial(at) : 0;
            if (used == 0)
            {
                used = plain < 0 ? _markup.Length - at : Math.Max(1, plain);
                _spans.AddSource(_markup.AsSpan(at, used), _open.Style);
            }

            at += used;
        }

        if (Overflowed)
        {
            _warnings.Add(
                $"The arguments and tags expand to more than {MessageLimits.MaxExpandedSize} characters; the rest is text.");
        }
    }

    // Returns how many characters it used; 0 if this one is only text after all.
    private int ReadSpecial(int at)
    {
        var next = at + 1 < _markup.Length ? _markup[at + 1] : '\0';
        switch (_markup[at])
        {
            case '<':
                return next == '/' ? ReadCloser(at) : ReadOpener(at, '>');
            case '[':
                return ReadOpener(at, ']');
            case '\r':
                _spans.AddSource("\n", _open.Style);
                return next == '\n' ? 2 : 1;
            case '\\' when Escapable.Contains(next, StringComparison.Ordinal):
                _spans.Add(_markup.AsSpan(at + 1, 1), _open.Style);
                return 2;
            case '{' when _arguments.Match(_markup.AsSpan(at), out var length) is { } value:
                _spans.Add(value, _open.Style);
                return length;
            case '§':
            case '&' when _options.AmpersandCodes:
                return LegacyCodes.TryApply(next, _open, _options) ? 2 : 0;
            default:
                return 0;
        }
    }

    /// <summary>
    /// Puts arguments into a tag's value. The tag has been read by then, so an argument cannot end it or add to it.
    /// </summary>
    private string Fill(string value)
    {
        if (_arguments.All.IsEmpty || !value.Contains('{', StringComparison.Ordinal))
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
            else if (value[at] == '{' && !Overflowed && _arguments.Match(value.AsSpan(at), out var length) is { } argument)
            {
                filled.Append(argument);
                at = at + length - 1;
                _expanded = _expanded + argument.Length;
            }
            else
            {
                filled.Append(value[at]);
            }
        }

        return filled.ToString();
    }
}
