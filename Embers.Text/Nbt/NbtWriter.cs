using System.Buffers;
using System.Buffers.Binary;

namespace Embers.Text;

/// <summary>Writes big-endian NBT into a pooled buffer.</summary>
internal sealed class NbtWriter : IDisposable
{
    private const int CharsPerString = ushort.MaxValue / ModifiedUtf8.MaxBytesPerChar;

    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(1024);
    private int _length;

    public void BeginCompound(string name) => Name(NbtType.Compound, name);

    /// <summary>Ends a compound. One that is an element of a list has no beginning.</summary>
    public void End() => Take(1)[0] = (byte)NbtType.End;

    public void BeginList(string name, NbtType type, int count)
    {
        Name(NbtType.List, name);
        Take(1)[0] = (byte)type;
        BinaryPrimitives.WriteInt32BigEndian(Take(4), count);
    }

    public void Byte(string name, byte value)
    {
        Name(NbtType.Byte, name);
        Take(1)[0] = value;
    }

    /// <summary>Writes nothing if the value is the one that a reader assumes.</summary>
    public void Int(string name, int? value, int? assumed = null)
    {
        if (value is { } number && value != assumed)
        {
            Name(NbtType.Int, name);
            BinaryPrimitives.WriteInt32BigEndian(Take(4), number);
        }
    }

    /// <inheritdoc cref="Int"/>
    public void Flag(string name, bool value, bool assumed = false)
    {
        if (value != assumed)
        {
            Byte(name, value ? (byte)1 : (byte)0);
        }
    }

    /// <inheritdoc cref="Int"/>
    public void Float(string name, float? value, float? assumed = null)
    {
        if (value is { } number && value != assumed)
        {
            Name(NbtType.Float, name);
            BinaryPrimitives.WriteSingleBigEndian(Take(4), number);
        }
    }

    /// <summary>Writes a string, or a list of its pieces if it might not fit in one, or nothing for null.</summary>
    public void Text(string name, string? text)
    {
        if (text?.Length <= CharsPerString)
        {
            Name(NbtType.String, name);
            String(text);
        }
        else if (text is not null)
        {
            BeginList(name, NbtType.String, (text.Length + CharsPerString - 1) / CharsPerString);
            for (var start = 0; start < text.Length; start += CharsPerString)
            {
                String(text.AsSpan(start, Math.Min(CharsPerString, text.Length - start)));
            }
        }
    }

    /// <summary>Writes a list of short strings, or nothing if there are none.</summary>
    public void Strings(string name, ReadOnlySpan<string> strings)
    {
        if (!strings.IsEmpty)
        {
            BeginList(name, NbtType.String, strings.Length);
            foreach (var text in strings)
            {
                String(text);
            }
        }
    }

    /// <summary>Writes a list with a compound for each item, or nothing if there are none.</summary>
    public void Compounds<T>(string name, ReadOnlySpan<T> items, Action<NbtWriter, T> writeKeys)
    {
        if (!items.IsEmpty)
        {
            BeginList(name, NbtType.Compound, items.Length);
            foreach (var item in items)
            {
                writeKeys(this, item);
                End();
            }
        }
    }

    /// <summary>Writes a root compound that has no name as an entry, or nothing for null.</summary>
    public void Embed(string name, byte[]? root)
    {
        const int HeaderLength = 3;
        if (root is not null)
        {
            BeginCompound(name);
            root.AsSpan(HeaderLength).CopyTo(Take(root.Length - HeaderLength));
        }
    }

    /// <summary>Writes a short string with no name, as an element of a list.</summary>
    public void String(ReadOnlySpan<char> text)
    {
        var start = _length;
        var room = Take(2 + text.Length * ModifiedUtf8.MaxBytesPerChar);
        var written = ModifiedUtf8.Encode(text, room[2..]);
        BinaryPrimitives.WriteUInt16BigEndian(room, checked((ushort)written));
        _length = start + 2 + written;
    }

    public byte[] ToArray() => _buffer[.._length];

    public void Dispose() => ArrayPool<byte>.Shared.Return(_buffer);

    private void Name(NbtType type, string name)
    {
        Take(1)[0] = (byte)type;
        String(name);
    }

    private Span<byte> Take(int count)
    {
        if (_length + count > _buffer.Length)
        {
            var larger = ArrayPool<byte>.Shared.Rent(Math.Max(_length + count, _buffer.Length * 2));
            _buffer.AsSpan(0, _length).CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_buffer);
            _buffer = larger;
        }

        _length += count;
        return _buffer.AsSpan(_length - count, count);
    }
}
