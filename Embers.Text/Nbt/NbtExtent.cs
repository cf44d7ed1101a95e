using System.Buffers.Binary;

namespace Embers.Text;

/// <summary>Finds where NBT ends, and so checks its structure, without allocating whatever lengths it claims.</summary>
internal static class NbtExtent
{
    // Minecraft's own limit.
    private const int MaxDepth = 512;

    /// <summary>The length of the named root compound that the bytes start with.</summary>
    public static int OfRoot(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [(byte)NbtType.Compound, ..] => EndOf(NbtType.Compound, bytes, EndOf(NbtType.String, bytes, 1)),
        [] => throw new EmbersException("The NBT is empty."),
        [0x1F, 0x8B, ..] or [0x78, ..] => throw new EmbersException("The NBT is compressed; send it uncompressed."),
        _ => throw new EmbersException($"The NBT starts with 0x{bytes[0]:X2}, not with a compound (0x0A)."),
    };

    /// <summary>The position just past the payload that starts at <paramref name="at"/>.</summary>
    public static int EndOf(NbtType type, ReadOnlySpan<byte> bytes, int at, int depth = 0) => type switch
    {
        NbtType.Byte => Past(bytes, at, 1),
        NbtType.Short => Past(bytes, at, 2),
        NbtType.Int or NbtType.Float => Past(bytes, at, 4),
        NbtType.Long or NbtType.Double => Past(bytes, at, 8),
        NbtType.String => Past(bytes, at, 2L + BinaryPrimitives.ReadUInt16BigEndian(bytes[at..Past(bytes, at, 2)])),
        NbtType.ByteArray => Past(bytes, at, 4L + Count(bytes, at)),
        NbtType.IntArray => Past(bytes, at, 4 + 4L * Count(bytes, at)),
        NbtType.LongArray => Past(bytes, at, 4 + 8L * Count(bytes, at)),
        NbtType.List or NbtType.Compound when depth >= MaxDepth =>
            throw new EmbersException($"The NBT is nested more than {MaxDepth} deep."),
        NbtType.List => EndOfList(bytes, at, depth),
        NbtType.Compound => EndOfCompound(bytes, at, depth),
        _ => throw new EmbersException($"The NBT holds a value of the unknown type {(int)type}."),
    };

    private static int EndOfList(ReadOnlySpan<byte> bytes, int at, int depth)
    {
        var count = Count(bytes, Past(bytes, at, 1));
        var type = (NbtType)bytes[at];
        for (at += 5; count > 0; count--)
        {
            at = EndOf(type, bytes, at, depth + 1);
        }

        return at;
    }

    private static int EndOfCompound(ReadOnlySpan<byte> bytes, int at, int depth)
    {
        while (Past(bytes, at, 1) is var name && bytes[at] != (byte)NbtType.End)
        {
            at = EndOf((NbtType)bytes[at], bytes, EndOf(NbtType.String, bytes, name), depth + 1);
        }

        return at + 1;
    }

    private static int Count(ReadOnlySpan<byte> bytes, int at) =>
        BinaryPrimitives.ReadInt32BigEndian(bytes[at..Past(bytes, at, 4)]) is >= 0 and var count
            ? count
            : throw new EmbersException("The NBT holds a negative length.");

    private static int Past(ReadOnlySpan<byte> bytes, int at, long length) =>
        at + length <= bytes.Length ? (int)(at + length) : throw new EmbersException("The NBT ends in the middle of a value.");
}
