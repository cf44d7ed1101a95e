using System.Text;

namespace Embers.Ops;

/// <summary>A log's bytes, with gzip unpacked and UTF-16 or UTF-32 turned into UTF-8.</summary>
internal sealed class LogInput : IDisposable
{
    private const int Peeked = 8;
    private static readonly TimeSpan IdleAfter = TimeSpan.FromMilliseconds(500);

    private readonly Stream _stream;
    private readonly WholeGzipStream? _gzip;
    private readonly bool _mayWait;

    public LogInput(Stream log, Encoding? given)
    {
        _mayWait = !log.CanSeek;
        var input = PrefixedStream.Peek(log, Peeked);
        if (input.Prefix.Span is [0x1F, 0x8B, ..])
        {
            _gzip = new WholeGzipStream(input);
            input = PrefixedStream.Peek(_gzip, Peeked);
        }

        if (OtherArchive(input.Prefix.Span) is { } format)
        {
            throw new InvalidDataException($"It is a {format} archive, and only gzip is read. Unpack it first.");
        }

        WideEncoding = WideEncodingOf(input.Prefix.Span) ?? (given?.GetByteCount("\n") > 1 ? given : null);
        if (WideEncoding is null)
        {
            _stream = input;
            NarrowEncoding = input.Prefix.Span.StartsWith(Encoding.UTF8.Preamble) ? null : given;
            return;
        }

        var strict =
            Encoding.GetEncoding(WideEncoding.CodePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        _stream = Encoding.CreateTranscodingStream(input, strict, Encoding.UTF8);
    }

    /// <summary>Set if the log is in UTF-16 or UTF-32.</summary>
    public Encoding? WideEncoding { get; }

    /// <summary>The encoding of the bytes that <see cref="Read"/> gives, if it is not to be guessed.</summary>
    public Encoding? NarrowEncoding { get; }

    /// <summary>Called when a pipe that is being followed has fallen silent.</summary>
    public Action? OnIdle { get; set; }

    public CancellationToken Cancellation { get; set; }

    /// <exception cref="InvalidDataException">The log is cut off or damaged.</exception>
    public int Read(byte[] buffer, int offset, int count)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (!_mayWait || OnIdle is null)
        {
            return ReadNow(buffer, offset, count);
        }

        var reading = Task.Run(() => ReadNow(buffer, offset, count), Cancellation);
        if (Task.WaitAny([reading], (int)IdleAfter.TotalMilliseconds, Cancellation) < 0)
        {
            OnIdle();
            Task.WaitAny([reading], Cancellation);
        }

        return reading.GetAwaiter().GetResult();
    }

    public void Dispose() => _gzip?.Dispose();

    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, not 0, 0, not 0, 0] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, 0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static string? OtherArchive(ReadOnlySpan<byte> start) => start switch
    {
        [0x50, 0x4B, 3, 4, ..] => "zip",
        [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] => "bzip2",
        [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] => "xz",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "Zstandard",
        _ => null,
    };

    private int ReadNow(byte[] buffer, int offset, int count)
    {
        try
        {
            return _stream.Read(buffer, offset, count);
        }
        catch (DecoderFallbackException e)
        {
            throw new InvalidDataException($"The {WideEncoding?.WebName.ToUpperInvariant()} text is cut off or damaged.", e);
        }
    }
}
