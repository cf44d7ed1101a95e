namespace Embers.Render;

/// <summary>
/// Writes a looping GIF as its frames come. A frame holds only the pixels that changed, in a palette made for them.
/// </summary>
internal sealed class GifWriter : IDisposable
{
    // A change this small cannot be seen, and leaving it out spares the wide, faint rim of every glow.
    private const int Tolerance = 2;

    private readonly BinaryWriter _output;
    private readonly MemoryStream _pending = new();
    private readonly GifPalette _palette;
    private readonly LzwEncoder _lzw = new();
    private readonly int _width;
    private readonly uint[] _written;
    private readonly List<int> _changed = [];
    private readonly byte[] _indices;
    private int _pendingDelay;

    /// <param name="output">Left open.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="height">In pixels.</param>
    /// <param name="exactColors">The backdrop's colours. They are never approximated, so that text leaves no trace
    /// behind.</param>
    public GifWriter(Stream output, int width, int height, IReadOnlyList<uint> exactColors)
    {
        _output = new BinaryWriter(output, System.Text.Encoding.ASCII, leaveOpen: true);
        _width = width;
        _written = new uint[width * height];
        _indices = new byte[width * height];
        _palette = new GifPalette(exactColors);
        _output.Write("GIF89a"u8);
        _output.Write((ushort)width);
        _output.Write((ushort)height);
        _output.Write([0x70, 0, 0, 0x21, 0xFF, 11, .. "NETSCAPE2.0"u8, 3, 1, 0, 0, 0]);
    }

    /// <summary>Adds a frame of opaque pixels that shows for some hundredths of a second.</summary>
    public void Add(ReadOnlySpan<uint> pixels, int delay)
    {
        FindChanges(pixels);
        if (_changed.Count == 0 && _pendingDelay + delay > ushort.MaxValue)
        {
            _changed.Add(0);
        }

        if (_changed.Count > 0)
        {
            WritePending();
            Encode();
        }

        _pendingDelay += delay;
    }

    /// <summary>Writes the last frame and the end of the file.</summary>
    public void Finish()
    {
        WritePending();
        _output.Write((byte)0x3B);
    }

    public void Dispose()
    {
        _output.Dispose();
        _pending.Dispose();
    }

    private static bool Differs(uint a, uint b) =>
        Math.Abs((byte)a - (byte)b) > Tolerance || Math.Abs((byte)(a >> 8) - (byte)(b >> 8)) > Tolerance ||
        Math.Abs((byte)(a >> 16) - (byte)(b >> 16)) > Tolerance || (a ^ b) >> 24 != 0;

    private void FindChanges(ReadOnlySpan<uint> pixels)
    {
        _changed.Clear();
        for (var i = NextDifference(pixels, 0); i < _written.Length; i = NextDifference(pixels, i + 1))
        {
            if (Differs(pixels[i], _written[i]) || _palette.IsExact(pixels[i]))
            {
                _written[i] = pixels[i];
                _changed.Add(i);
            }
        }
    }

    private int NextDifference(ReadOnlySpan<uint> pixels, int from) =>
        from + pixels[from..].CommonPrefixLength(_written.AsSpan(from));

    private void Encode()
    {
        var left = _width;
        var right = 0;
        foreach (var i in _changed)
        {
            left = Math.Min(left, i % _width);
            right = Math.Max(right, i % _width);
            _palette.Count(_written[i]);
        }

        var colors = _palette.Choose();
        var top = _changed[0] / _width;
        var width = right - left + 1;
        var height = (_changed[^1] / _width) - top + 1;
        var indices = _indices.AsSpan(0, width * height);
        indices.Clear(); // To GifPalette.Unchanged, which is 0.
        foreach (var i in _changed)
        {
            indices[(((i / _width) - top) * width) + (i % _width) - left] = _palette.IndexOf(_written[i]);
        }

        var bits = Math.Max(2, int.Log2(colors.Length - 1) + 1);
        using var frame = new BinaryWriter(_pending, System.Text.Encoding.ASCII, leaveOpen: true);
        frame.Write((byte)0x2C);
        foreach (var value in (ReadOnlySpan<int>)[left, top, width, height])
        {
            frame.Write((ushort)value);
        }

        frame.Write((byte)(0x80 | (bits - 1)));
        for (var i = 0; i < 1 << bits; i++)
        {
            var color = i < colors.Length ? colors[i] : 0;
            frame.Write([(byte)color, (byte)(color >> 8), (byte)(color >> 16)]);
        }

        _lzw.Encode(indices, bits, _pending);
    }

    // A frame's delay comes before its pixels, and is known only once the next frame differs.
    private void WritePending()
    {
        if (_pending.Length > 0)
        {
            const byte KeepFrameAndUseTransparency = 0b101;
            _output.Write([
                0x21,
                0xF9,
                4,
                KeepFrameAndUseTransparency,
                (byte)_pendingDelay,
                (byte)(_pendingDelay >> 8),
                GifPalette.Unchanged,
                0,
            ]);
            _pending.WriteTo(_output.BaseStream);
            _pending.SetLength(0);
            _pendingDelay = 0;
        }
    }
}
