using System.Text;
using System.Text.Unicode;

namespace Embers.Ops;

/// <summary>A log's lines, as text and as the bytes that they are, in constant memory. LF, CRLF and CR each end a line.</summary>
internal sealed class LineReader(LogInput input, LogReadOptions options)
{
    // A longer line comes in pieces.
    private const int LongestLine = 1 << 20;
    private const int LongestPrompt = 64;

    private readonly byte[] _bytes = new byte[LongestLine];
    private readonly char[] _text = new char[LongestLine];
    private int _start;
    private int _length;
    private int _end;
    private int _textLength;
    private bool _isAtEnd;
    private bool _isCut;
    private bool _hasGuessed;

    /// <summary>The current line with its ending.</summary>
    public ReadOnlySpan<byte> Bytes => _bytes.AsSpan(_start, _length);

    /// <summary>The current line without its ending.</summary>
    public ReadOnlySpan<char> Text => _text.AsSpan(0, _textLength).TrimStart('\uFEFF');

    /// <summary>Whether this is a later piece of a huge line.</summary>
    public bool IsLaterPiece { get; private set; }

    public Place Place => new(options.Name, (int)Math.Min(Number, int.MaxValue));

    public long Number { get; private set; }

    /// <summary>Why the log ended early. The lines before the damage are all given first.</summary>
    public InvalidDataException? Damage { get; private set; }

    public bool MoveNext()
    {
        _start += _length;
        IsLaterPiece = _isCut;
        _length = MeasureLine(0, out _isCut);
        if (!IsLaterPiece)
        {
            Number++;
        }

        var content = Bytes.TrimEnd("\r\n"u8);
        _textLength = EncodingOf(content).GetChars(content, _text);
        return _length > 0;
    }

    /// <summary>Some of the lines after the current one, good enough to tell their kind.</summary>
    public IEnumerable<string> Ahead(int most)
    {
        var offset = _length;
        for (var i = 0; i < most; i++)
        {
            var length = MeasureLine(offset, out var isCut);
            if (length == 0 || isCut)
            {
                yield break;
            }

            yield return Encoding.UTF8.GetString(_bytes.AsSpan(_start + offset, length).TrimEnd("\r\n"u8));
            offset += length;
        }
    }

    // A console erases its prompt with a CR and prints the entry over it, so that CR ends no line.
    private static bool IsPrompt(ReadOnlySpan<byte> line) =>
        line.Length is > 0 and <= LongestPrompt && ColorCodes.Strip(Encoding.Latin1.GetString(line)).Trim("> \r").IsEmpty;

    private Encoding EncodingOf(ReadOnlySpan<byte> line)
    {
        if (input.NarrowEncoding is { CodePage: not 65001 } given)
        {
            return given;
        }

        if (Utf8.IsValid(line))
        {
            return Encoding.UTF8;
        }

        if (!_hasGuessed)
        {
            _hasGuessed = true;
            options.Report(Place.Warning(
                "This line is not UTF-8, so it and others like it are read as Windows-1252. "
                + "If that is wrong, name the encoding, as in --encoding windows-1251 or --encoding gbk."));
        }

        return Encodings.Western;
    }

    /// <summary>The length of the line that begins <paramref name="offset"/> bytes after the current one begins.</summary>
    private int MeasureLine(int offset, out bool isCut)
    {
        isCut = false;
        var searched = 0;
        while (true)
        {
            var rest = _bytes.AsSpan((_start + offset).._end);
            var found = rest[searched..].IndexOfAny((byte)'\n', (byte)'\r');
            var ending = found < 0 ? rest.Length : searched + found;
            var returns = rest[ending..].IndexOfAnyExcept((byte)'\r');
            if (returns >= 0)
            {
                var isReturn = rest[ending + returns] != '\n';
                if (!isReturn)
                {
                    return ending + returns + 1;
                }

                if (!IsPrompt(rest[..ending]))
                {
                    return ending + 1;
                }

                searched = ending + returns;
            }
            else if (_isAtEnd)
            {
                return rest.Length;
            }
            else if (_end - _start == _bytes.Length)
            {
                isCut = true;
                return WholeCharacters(rest);
            }
            else
            {
                searched = ending;
                Fill();
            }
        }
    }

    /// <summary>The length of a piece without its last character, if that takes several bytes and so may be incomplete.</summary>
    private static int WholeCharacters(ReadOnlySpan<byte> piece)
    {
        for (var back = 1; back <= 3 && back < piece.Length; back++)
        {
            if (piece[^back] >= 0xC0)
            {
                return piece.Length - back;
            }
        }

        return piece.Length;
    }

    private void Fill()
    {
        _bytes.AsSpan(_start.._end).CopyTo(_bytes);
        _end -= _start;
        _start = 0;
        try
        {
            var read = input.Read(_bytes, _end, _bytes.Length - _end);
            _end += read;
            _isAtEnd = read == 0;
        }
        catch (InvalidDataException e)
        {
            Damage = e;
            _isAtEnd = true;
        }
    }
}
