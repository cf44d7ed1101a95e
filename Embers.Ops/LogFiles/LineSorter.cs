using System.Text.RegularExpressions;

namespace Embers.Ops;

/// <summary>What a line is to the entry that it belongs to.</summary>
internal enum LineKind
{
    /// <summary>It starts an entry, in a layout that we know.</summary>
    Header,

    /// <summary>It is in no such layout and does not clearly go on from the line before, so it starts an entry too.</summary>
    Stray,

    /// <summary>A further line of the message.</summary>
    Message,

    /// <summary>A line of the stack trace.</summary>
    Trace,

    /// <summary>A later piece of a huge line.</summary>
    Piece,
}

/// <summary>Tells where entries and their stack traces start. When in doubt, a line is an entry of its own.</summary>
internal sealed partial class LineSorter(LineReader lines)
{
    private const int LongestExceptionMessage = 40;
    private const int LongestExamined = 4096;

    private Part _part = Part.Nothing;
    private bool _announcesMore;

    private enum Part
    {
        Nothing,
        Message,
        ExceptionMessage,
        Frames,
    }

    /// <summary>Sorts the reader's current line. The header is set for <see cref="LineKind.Header"/>.</summary>
    public LineKind Sort(out EntryHeader header)
    {
        header = default;
        if (lines.IsLaterPiece)
        {
            return LineKind.Piece;
        }

        var text = lines.Text;
        var kind = EntryHeader.TryParse(text, out header) ? LineKind.Header : SortOther(Examined(text));
        if (kind is LineKind.Header or LineKind.Stray)
        {
            _part = Part.Message;
        }

        _announcesMore = text.TrimEnd() is [.., ':' or '{' or '['];
        return kind;
    }

    private static ReadOnlySpan<char> Examined(ReadOnlySpan<char> text) =>
        ColorCodes.Strip(text[..Math.Min(text.Length, LongestExamined)]);

    private static bool IsFrame(ReadOnlySpan<char> text) => text.StartsWith("\tat ") || Frame().IsMatch(text);

    private static bool LooksLikeEntry(ReadOnlySpan<char> text) =>
        OwnStart().IsMatch(text) || LevelNames.FindIn(text) is not null;

    [GeneratedRegex(@"^\s*(?:at [^\s(]+\(|\.\.\. [0-9]+ (?:more|common frames))")]
    private static partial Regex Frame();

    [GeneratedRegex(@"^\s*(?:Caused by|Suppressed|Wrapped by): ")]
    private static partial Regex Cause();

    // Fabric's obfuscated exceptions are called class_151 and the like.
    [GeneratedRegex(@"^\s*(?>(?:[\w$]+\.)+)(?=[\w$]*(?:Exception|Error|Throwable|Failure|class_[0-9]))(?>[\w$]+)(?::|\s*$| \()")]
    private static partial Regex ExceptionName();

    [GeneratedRegex(@"^(?:#|>|Exception in thread |\s*\[?[^\s]{0,24} ?[0-9]{1,2}:[0-9]{2}:[0-9]{2})")]
    private static partial Regex OwnStart();

    private LineKind SortOther(ReadOnlySpan<char> text)
    {
        if (_part == Part.Nothing)
        {
            return LineKind.Stray;
        }

        if (IsFrame(text))
        {
            _part = Part.Frames;
            return LineKind.Trace;
        }

        if (Cause().IsMatch(text) || (_part == Part.Message && ExceptionName().IsMatch(text)))
        {
            _part = Part.ExceptionMessage;
            return LineKind.Trace;
        }

        if (!GoesOn(text))
        {
            return LineKind.Stray;
        }

        return _part == Part.Message ? LineKind.Message : LineKind.Trace;
    }

    private bool GoesOn(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || char.IsWhiteSpace(text[0]))
        {
            return !OwnStart().IsMatch(text);
        }

        if (LooksLikeEntry(text))
        {
            return false;
        }

        return _part switch
        {
            Part.Message => _announcesMore || text.Trim("}]),; ").IsEmpty,
            Part.ExceptionMessage => FramesFollow(),
            _ => false,
        };
    }

    // An exception's message may have any lines, and the frames after them show that they were its own.
    private bool FramesFollow()
    {
        foreach (var line in lines.Ahead(LongestExceptionMessage))
        {
            var text = Examined(line);
            if (IsFrame(text))
            {
                return true;
            }

            if (LooksLikeEntry(text) || ExceptionName().IsMatch(text))
            {
                return false;
            }
        }

        return false;
    }
}
