using System.Buffers;
using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>
/// Turns markup into spans in one pass. It never throws and loses no text: what it cannot use is text or a warning.
/// </summary>
internal sealed partial class MarkupParser
{
    public const string Escapable = "<[{§&\\";

    private static readonly SearchValues<char> Special = SearchValues.Create(Escapable + "\r%");

    private readonly string _markup;
    private readonly MarkupOptions _options;
    private readonly WarningList _warnings = new();
    private readonly MarkupArguments _arguments;
    private readonly OpenTags _open = new();
    private readonly SpanWriter _spans;
    private readonly TranslationReading? _translation;

    // How many tags' values this markup is inside.
    private readonly int _nesting;
    private MessageSettings _settings = MessageSettings.Default;
    private Duration? _duration;
    private long _expanded;
    private int _lastArgumentLength;
    private int _unnumbered;
    private string? _lastStray;
    private string _escapedBrackets = "";
    private bool? _hasAmpersandCodes;

    private MarkupParser(string markup, MarkupOptions options, ReadOnlySpan<(string, string)> args, List<(int, int)>? places)
    {
        _options = options;
        _markup = FromComponent(markup) ?? markup;
        _arguments = new(args, _warnings);
        _spans = new(_warnings, places);
    }

    private MarkupParser(string text, MarkupOptions options, TranslationReading? translation)
    {
        _options = options;
        _markup = text;
        _translation = translation;
        _arguments = new([], _warnings);
        _spans = new(_warnings);
    }

    private MarkupParser(string value, MarkupParser outer)
        : this(value, outer._options, outer._translation)
    {
        _arguments = outer._arguments;
        _nesting = outer._nesting + 1;
        _expanded = outer.Size;
        _readInVain = outer._readInVain;
        _unnumbered = outer._unnumbered;
        outer._borrowed ??= new(StringComparer.Ordinal);
        _borrowed = outer._borrowed;
    }

    private long Size => _spans.Size + _open.Work + _expanded;

    // Past this the message is refused when it is sent, so tags and arguments are no longer worked on.
    private bool Overflowed => Size > MessageLimits.MaxExpandedSize;

    private bool HasAmpersandCodes => _hasAmpersandCodes ??= _options.AmpersandCodes || LegacyCodes.HasAmpersandHex(_markup);

    /// <summary>Parses markup or a text component. <paramref name="places"/> is given where each argument's value lies.</summary>
    public static MessageContent Parse(
        string markup, Duration? duration, MarkupOptions options, (string, string)[] args, List<(int, int)>? places = null)
    {
        var parser = new MarkupParser(markup, options, args, places);
        parser.ReadAll();
        parser._arguments.WarnOfNearMisses(markup, parser._warnings);
        var spans = parser._spans.Finish();
        if (parser._choices is { } choices)
        {
            ChoiceWarnings.Add(spans, choices, parser._warnings);
        }

        return new(spans, parser._settings)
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
        var isForAuthor = _options.AllowedTags is null && _translation is null;
        if (isForAuthor && !_warnings.IsFull && StraySyntax.At(_markup, at) is var (length, message) && message != _lastStray)
        {
            _lastStray = message;
            _warnings.Add(at, length, message);
        }
    }

    // Returns how many characters it used; 0 if this one is only text after all.
    private int ReadSpecial(int at)
    {
        var next = at + 1 < _markup.Length ? _markup[at + 1] : '\0';
        if (_translation is not null)
        {
            return ReadSpecialInTranslation(at, next);
        }

        switch (_markup[at])
        {
            case '<':
                return ReadAngleBracket(at, next);
            case '[':
                return ReadOpener(at, ']');
            case '\r':
                _spans.AddSource("\n", _open.Style);
                return next == '\n' ? 2 : 1;
            case '\\':
                return ReadEscape(at, next, Escapable);
            case '{' when ReadArgument(_markup, at, _spans, _open.Style) is > 0 and var length:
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

    private int ReadAngleBracket(int at, char next) => next switch
    {
        '#' => ReadHexTag(at),
        '/' when _markup.AsSpan(at + 2) is ['#', ..] => ReadHexTag(at),
        '/' => ReadCloser(at),
        _ => ReadOpener(at, '>'),
    };

    // A closing bracket needs no backslash. It may have one after its opener had one, and "C:\>" keeps its backslash.
    private int ReadEscape(int at, char next, string escapable)
    {
        if (!escapable.Contains(next, StringComparison.Ordinal) && !_escapedBrackets.Contains(next, StringComparison.Ordinal))
        {
            return 0;
        }

        var closer = next switch { '<' => ">", '[' => "]", '{' => "}", _ => "" };
        if (!_escapedBrackets.Contains(closer, StringComparison.Ordinal))
        {
            _escapedBrackets += closer;
        }

        _spans.Add(_markup.AsSpan(at + 1, 1), _open.Style);
        return 2;
    }
}
