using System.IO.Compression;
using System.Text;

namespace Embers.Ops;

/// <summary>A log's lines as the bytes that they are, in constant memory. It sees through gzip and UTF-16.</summary>
internal sealed class LogReader : IDisposable
{
    // A longer line comes in pieces, and is judged by the first.
    private const int LongestLine = 1 << 20;

    private readonly byte[] _bytes = new byte[LongestLine];
    private readonly char[] _text = new char[LongestLine];
    private readonly Stream _input;
    private int _start;
    private int _end;
    private bool _isMidLine;

    public LogReader(Stream input)
    {
        _input = Peek(input, out var start);
        if (start is [0x1F, 0x8B])
        {
            _input = Peek(new GZipStream(_input, CompressionMode.Decompress), out start);
        }

        Utf16 = start switch { [0xFF, 0xFE] => Encoding.Unicode, [0xFE, 0xFF] => Encoding.BigEndianUnicode, _ => null };
        _input = Utf16 is null ? _input : Encoding.CreateTranscodingStream(_input, Utf16, Encoding.UTF8);
    }

    /// <summary>Set if the log is in UTF-16. Its lines are then given in UTF-8.</summary>
    public Encoding? Utf16 { get; }

    /// <summary>Called before a read that may have to wait, as on a pipe that is being followed.</summary>
    public Action? BeforeRead { get; set; }

    /// <summary>
    /// Takes the next line with its ending. The text has no ending, and is empty for the later pieces of a huge line.
    /// </summary>
    public bool TryRead(out ReadOnlySpan<byte> bytes, out ReadOnlySpan<char> text)
    {
        int length, searched = 0;
        while ((length = _bytes.AsSpan((_start + searched).._end).IndexOf((byte)'\n') + 1) == 0 && _end - _start < _bytes.Length)
        {
            _bytes.AsSpan(_start.._end).CopyTo(_bytes);
            (_start, _end, searched) = (0, _end - _start, _end - _start);
            BeforeRead?.Invoke();
            var read = _input.Read(_bytes, _end, _bytes.Length - _end);
            if (read == 0)
            {
                break;
            }

            _end += read;
        }

        bytes = _bytes.AsSpan(_start, length == 0 ? _end - _start : searched + length);

        // A game on Windows may log in the system's code page, which is most often a superset of Latin-1.
        var encoding = System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1;
        text = _isMidLine ? default : _text.AsSpan(0, encoding.GetChars(bytes.TrimEnd("\r\n"u8), _text));
        _start = _start + bytes.Length;
        _isMidLine = length == 0;
        return !bytes.IsEmpty;
    }

    public void Dispose() => _input.Dispose();

    private static Rejoined Peek(Stream input, out byte[] start)
    {
        start = new byte[2];
        start = start[..input.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        return new Rejoined(start, input);
    }

    /// <summary>A stream with what was read from its start put back.</summary>
    private sealed class Rejoined(ReadOnlyMemory<byte> start, Stream rest) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count)
        {
            var length = Math.Min(count, start.Length);
            start[..length].CopyTo(buffer.AsMemory(offset));
            start = start[length..];
            return length > 0 ? length : rest.Read(buffer, offset, count);
        }

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
