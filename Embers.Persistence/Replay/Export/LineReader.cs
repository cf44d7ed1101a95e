using Microsoft.Win32.SafeHandles;

namespace Embers.Persistence;

/// <summary>Reads the lines of part of a file. It has a position of its own, so any number can share the file.</summary>
internal sealed class LineReader(SafeFileHandle file, long start, long end)
{
    // Well above the largest snapshot that the engine's limits are meant for; a file with no line breaks is not read whole.
    private const int LongestLine = 512 << 20;

    private byte[] _buffer = new byte[Math.Min(end - start + 1, 64 << 10)];
    private int _from;
    private int _to;

    /// <summary>Where the next line starts.</summary>
    public long Position { get; private set; } = start;

    /// <summary>How many lines have been read, blank ones too.</summary>
    public long Number { get; private set; }

    /// <summary>The next line that is not blank, or nothing at the end. It is good until the next call.</summary>
    public ReadOnlySpan<byte> Next()
    {
        while (true)
        {
            var length = _buffer.AsSpan(_from.._to).IndexOf((byte)'\n') + 1;
            if (length == 0 && Fill())
            {
                continue;
            }

            var line = _buffer.AsSpan(_from, length > 0 ? length : _to - _from);
            _from = _from + line.Length;
            Position = Position + line.Length;
            Number = Number + (line.IsEmpty ? 0 : 1);
            if (line.Trim(" \t\r\n"u8) is var text && (line.IsEmpty || !text.IsEmpty))
            {
                return text;
            }
        }
    }

    private bool Fill()
    {
        _buffer.AsSpan(_from.._to).CopyTo(_buffer);
        _to -= _from;
        _from = 0;
        if (_to == _buffer.Length && _to < LongestLine)
        {
            Array.Resize(ref _buffer, _to * 2);
        }

        var wanted = (int)Math.Min(_buffer.Length - _to, end - Position - _to);
        var read = RandomAccess.Read(file, _buffer.AsSpan(_to, wanted), Position + _to);
        _to += read;
        return read > 0;
    }
}
