using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace Embers.Text;

/// <summary>Writes packets into a pooled buffer, which it holds only while there is something in it.</summary>
internal sealed class PacketWriter : IDisposable
{
    private byte[] _buffer = [];
    private int _payloadStart;

    public int Length { get; private set; }

    /// <summary>Valid until the next write, or <see cref="Clear"/>.</summary>
    public ReadOnlyMemory<byte> Written => _buffer.AsMemory(0, Length);

    public PacketWriter Begin(PacketType type)
    {
        Take(PacketReader.HeaderLength)[0] = (byte)type;
        _payloadStart = Length;
        return this;
    }

    public void End() =>
        BinaryPrimitives.WriteInt32BigEndian(_buffer.AsSpan(_payloadStart - sizeof(int)), Length - _payloadStart);

    /// <summary>Writes the packet that makes the changes before it show.</summary>
    public void Frame(DateTimeOffset at) => Begin(PacketType.Frame).Instant(at).End();

    public PacketWriter Number(int value)
    {
        BinaryPrimitives.WriteInt32BigEndian(Take(sizeof(int)), value);
        return this;
    }

    public PacketWriter Long(long value)
    {
        BinaryPrimitives.WriteInt64BigEndian(Take(sizeof(long)), value);
        return this;
    }

    public PacketWriter Instant(DateTimeOffset? value) => Long(value?.ToUnixTimeMilliseconds() ?? PacketReader.Never);

    /// <summary>Null is written as the empty string, which no id may be.</summary>
    public PacketWriter Text(string? value)
    {
        var length = Encoding.UTF8.GetByteCount(value ?? "");
        BinaryPrimitives.WriteUInt16BigEndian(Take(sizeof(ushort)), checked((ushort)length));
        Encoding.UTF8.GetBytes(value, Take(length));
        return this;
    }

    public PacketWriter Message(Message message)
    {
        var nbt = message.ToNbt();
        Number(nbt.Length);
        nbt.Span.CopyTo(Take(nbt.Length));
        return this;
    }

    public void Clear()
    {
        Replace([]);
        Length = 0;
    }

    public void Dispose() => Clear();

    private Span<byte> Take(int count)
    {
        if (count > _buffer.Length - Length)
        {
            var larger = ArrayPool<byte>.Shared.Rent(Math.Max(1024, Length + count));
            Written.CopyTo(larger);
            Replace(larger);
        }

        Length += count;
        return _buffer.AsSpan(Length - count, count);
    }

    private void Replace(byte[] buffer)
    {
        if (_buffer.Length > 0)
        {
            ArrayPool<byte>.Shared.Return(_buffer);
        }

        _buffer = buffer;
    }
}
