namespace Embers.Render;

/// <summary>GIF's compression: codes of growing width, lowest bit first, in blocks of up to 255 bytes.</summary>
internal sealed class LzwEncoder
{
    private const int MaxCodes = 4096;

    // The code of a known string followed by one more index, at string × 256 + index; 0 if there is none yet.
    private readonly ushort[] _longer = new ushort[MaxCodes * 256];
    private readonly List<int> _used = new(MaxCodes);
    private readonly byte[] _block = new byte[255];
    private int _blockLength;
    private int _bits;
    private int _bitCount;

    public void Encode(ReadOnlySpan<byte> indices, int indexBits, Stream output)
    {
        var clear = 1 << indexBits;
        var end = (1 << indexBits) + 1;
        var width = indexBits + 1;
        output.WriteByte((byte)indexBits);
        Write(clear, width, output);
        int current = indices[0];
        foreach (var index in indices[1..])
        {
            var slot = (current << 8) | index;
            if (_longer[slot] != 0)
            {
                current = _longer[slot];
                continue;
            }

            Write(current, width, output);
            current = index;
            var next = end + 1 + _used.Count;
            if (next == MaxCodes)
            {
                Write(clear, width, output);
                Forget();
                width = indexBits + 1;
            }
            else
            {
                _longer[slot] = (ushort)next;
                _used.Add(slot);
                width += next >> width;
            }
        }

        // A decoder learns one more string from the last code, which may widen the end code.
        Write(current, width, output);
        Write(end, Math.Min(12, width + ((end + 1 + _used.Count) >> width)), output);
        Write(0, (8 - _bitCount) % 8, output);
        WriteBlock(output);
        output.WriteByte(0);
        Forget();
    }

    private void Forget()
    {
        _used.ForEach(slot => _longer[slot] = 0);
        _used.Clear();
    }

    private void Write(int code, int width, Stream output)
    {
        _bits |= code << _bitCount;
        for (_bitCount += width; _bitCount >= 8; _bitCount -= 8, _bits >>= 8)
        {
            _block[_blockLength++] = (byte)_bits;
            if (_blockLength == _block.Length)
            {
                WriteBlock(output);
            }
        }
    }

    private void WriteBlock(Stream output)
    {
        if (_blockLength > 0)
        {
            output.WriteByte((byte)_blockLength);
            output.Write(_block, 0, _blockLength);
            _blockLength = 0;
        }
    }
}
