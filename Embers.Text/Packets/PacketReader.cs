using System.Buffers.Binary;

namespace Embers.Text;

/// <summary>
/// Walks the packets in a run of bytes. Every length is checked against the bytes that are there before anything is allocated
/// for it. Bytes after the last field that was read are skipped, so that a later version may add fields.
/// </summary>
internal sealed class PacketReader(ReadOnlyMemory<byte> bytes)
{
    public const int HeaderLength = 5;
    public const long Never = long.MaxValue;

    private static readonly long Earliest = DateTimeOffset.MinValue.ToUnixTimeMilliseconds();
    private static readonly long Latest = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

    private ReadOnlyMemory<byte> _rest = bytes;
    private ReadOnlyMemory<byte> _payload;
    private int _number;

    public PacketType Type { get; private set; }

    /// <summary>Whether the current packet has bytes that have not been read.</summary>
    public bool HasMore => !_payload.IsEmpty;

    public bool MoveNext()
    {
        if (_rest.IsEmpty)
        {
            return false;
        }

        _number++;
        Type = (PacketType)_rest.Span[0];
        if (_rest.Length < HeaderLength)
        {
            throw Malformed($"is cut off inside its {HeaderLength}-byte header.");
        }

        var length = BinaryPrimitives.ReadUInt32BigEndian(_rest.Span[1..]);
        _rest = _rest[HeaderLength..];
        if (length > _rest.Length)
        {
            throw Malformed($"is cut off: it claims {length} bytes, and {_rest.Length} follow.");
        }

        _payload = _rest[..(int)length];
        _rest = _rest[(int)length..];
        return true;
    }

    public int Number(string what) => BinaryPrimitives.ReadInt32BigEndian(Take(sizeof(int), what).Span);

    public long Long(string what) => BinaryPrimitives.ReadInt64BigEndian(Take(sizeof(long), what).Span);

    /// <summary>
    /// The length of a list or a run of bytes, each item of which takes at least <paramref name="itemLength"/> bytes.
    /// </summary>
    public int Count(string what, int itemLength)
    {
        var count = (uint)Number(what);
        return count <= _payload.Length / itemLength
            ? (int)count
            : throw Malformed($"is cut off: its {what} is {count}, and only {_payload.Length} bytes follow.");
    }

    public DateTimeOffset Instant(string what) => OptionalInstant(what) ?? throw Malformed($"has no {what}.");

    public DateTimeOffset? OptionalInstant(string what) => Long(what) switch
    {
        Never => null,
        var value when value >= Earliest && value <= Latest => DateTimeOffset.FromUnixTimeMilliseconds(value),
        _ => throw Malformed($"has a {what} that is not an instant."),
    };

    /// <summary>UTF-8, or the form of it that Java's <c>writeUTF</c> writes.</summary>
    public string Text(string what)
    {
        var text = Take(BinaryPrimitives.ReadUInt16BigEndian(Take(sizeof(ushort), what).Span), what);
        try
        {
            return ModifiedUtf8.Decode(text.Span);
        }
        catch (EmbersException e)
        {
            throw Malformed($"has a {what} that is not UTF-8.", e);
        }
    }

    public string? OptionalText(string what) => Text(what) is { Length: > 0 } text ? text : null;

    public Message Message(Func<ReadOnlyMemory<byte>, Message>? decode = null)
    {
        var nbt = Take(Count("message's length", itemLength: 1), "message");
        try
        {
            return decode is null ? Embers.Text.Message.FromNbt(nbt) : decode(nbt);
        }
        catch (EmbersException e)
        {
            throw Malformed($"has a message that cannot be read. {e.Message}", e);
        }
    }

    public EmbersException Malformed(string problem, Exception? cause = null) =>
        new($"Packet {_number} ({(Enum.IsDefined(Type) ? Type : $"type {(byte)Type}")}) {problem}", cause);

    private ReadOnlyMemory<byte> Take(int count, string what)
    {
        if (count > _payload.Length)
        {
            throw Malformed($"is cut off inside its {what}.");
        }

        var taken = _payload[..count];
        _payload = _payload[count..];
        return taken;
    }
}
