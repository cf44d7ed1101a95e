using System.Buffers;
using System.Collections.Immutable;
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
    private string? _lastStray;
    private bool? _hasAmpersandCodes;

    private MarkupParser(string markup, MarkupOptions options, ReadOnlySpan<(string, string)> args, List<(int, int)>? places)
    {
        _options = options;
        _markup = FromComponent(markup) ?? markup;
        _arguments = new(args, _warnings);
        _spans = new(_warnings, places);
    }

    // Past this the message is refused when it is sent, so tags and arguments are no longer worked on.
    private bool Overflowed => _spans.Size + _open.Work + _expanded > MessageLimits.MaxExpandedSize;

    private bool HasAmpersandCodes => _hasAmpersandCodes ??= _options.AmpersandCodes || LegacyCodes.HasAmpersandHex(_markup);

    /// <summary>Parses markup or a text component. <paramref name="places"/> is given where each argument's value lies.</summary>
    public static MessageContent Parse(
        string markup, Duration? duration, MarkupOptions options, (string, string)[] args, List<(int, int)>? places = null)
    {
        var parser = new MarkupParser(markup, options, args, places);
        parser.ReadAll();
        parser._arguments.WarnOfNearMisses(markup, parser._warnings);
        return new(parser._spans.Finish(), parser._settings)
        {
            Duration = duration ?? parser._duration,
            Markup = markup,
            Arguments = parser._arguments.All,
            Context = parser.Context(),
            Warnings = parser.WarningsIn(markup),
            Depth = parser._open.Depth,
            Overflowed = parser.Overflowed,
        };
    }

    // What players write is never taken for a component.
    private string? FromComponent(string markup)
    {
        try
        {
            var mayBeOne = _options.AllowedTags is null && markup.AsSpan().TrimStart() is ['{' or '[', ..];
            return mayBeOne ? TextComponent.ToMarkup(markup, warning => _warnings.Add(warning)) : null;
        }
        catch (EmbersException e)
        {
            _warnings.Add($"{e.Message} It shows as text.");
            return null;
        }
    }

    // A place in the markup that a component became is no place in the component.
    private ImmutableArray<MessageWarning> WarningsIn(string source) => ReferenceEquals(source, _markup)
        ? _warnings.ToImmutable()
        : [.. _warnings.ToImmutable().Select(warning => warning with { Offset = 0, Length = 0 }).Distinct()];

    private byte[]? Context() =>
        _arguments.All.IsEmpty ? null : ParsingContext.Write(_options, _borrowed?.Values.ToArray() ?? []);

    private void ReadAll()
    {
        for (var at = 0; at < _markup.Length;)
        {
            var plain = Overflowed ? -1 : _markup.AsSpan(at).IndexOfAny(Special);
            var used = plain == 0 ? ReadSpecial(at) : 0;
            if (used == 0)
            {
                if (plain == 0)
                {
                    WarnIfStray(at);
                }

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

    private void WarnIfStray(int at)
    {
        if (_options.AllowedTags is null && !_warnings.IsFull && StraySyntax.At(_markup, at) is var (length, message)
            && message != _lastStray)
        {
            _lastStray = message;
            _warnings.Add(at, length, message);
        }
    }

    // Returns how many characters it used; 0 if this one is only text after all.
    private int ReadSpecial(int at)
    {
        var next = at + 1 < _markup.Length ? _markup[at + 1] : '\0';
        switch (_markup[at])
        {
            case '<' when next == '#' || (next == '/' && _markup.AsSpan(at + 2) is ['#', ..]):
                return ReadHexTag(at);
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
                _spans.AddArgument(value, _open.Style);
                return length;
            case '{' when _markup.AsSpan(at) is [_, '#', _, _, _, _, _, _, '}', ..] braced
                && FormatCode.Hex(braced[2..]) is { } color:
                return Apply(new("{#RRGGBB}".Length, color));
            case '§':
            case '&' when HasAmpersandCodes:
                return FormatCode.Read(_markup.AsSpan(at)) is { } code ? Apply(code) : 0;
            default:
                return 0;
        }
    }

    private int Apply(FormatCode code) => LegacyCodes.TryApply(code, _open, _options) ? code.Length : 0;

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
