using System.IO.Hashing;

namespace Embers.Persistence;

/// <summary>
/// The difference between two versions of a message's bytes. A change of arguments stores one, so that the fold gets the new
/// message without parsing markup, and gets the same message whatever becomes of the parser.
/// <para>
/// A patch is a 16-bit hash of the old bytes, and then edits. An edit starts with twice the count of bytes to keep. Adding one
/// means that a single byte follows, in place of the next. Otherwise there follow the count of bytes to drop, the count to insert,
/// and those bytes. What is left after the last edit is kept. Counts take 7 bits to a byte.
/// </para>
/// </summary>
internal static class BytePatch
{
    // After a difference, the two versions are in step again where this many bytes match.
    private const int AnchorLength = 8;
    private const int LongestSearch = 512;

    public static byte[] Between(ReadOnlySpan<byte> before, ReadOnlySpan<byte> after)
    {
        using var bytes = new MemoryStream();
        using var patch = new BinaryWriter(bytes);
        patch.Write(HashOf(before));
        while (!before.SequenceEqual(after))
        {
            var kept = before.CommonPrefixLength(after);
            before = before[kept..];
            after = after[kept..];
            var (dropped, inserted) = NextEdit(before, after);
            var isOneByte = dropped == 1 && inserted == 1;
            patch.Write7BitEncodedInt((2 * kept) + (isOneByte ? 1 : 0));
            if (!isOneByte)
            {
                patch.Write7BitEncodedInt(dropped);
                patch.Write7BitEncodedInt(inserted);
            }

            patch.Write(after[..inserted]);
            before = before[dropped..];
            after = after[inserted..];
        }

        return bytes.ToArray();
    }

    /// <summary>The new bytes; or null if the patch is damaged or is for other bytes, as after events have been lost.</summary>
    public static byte[]? Apply(byte[] patch, ReadOnlySpan<byte> before)
    {
        using var edits = new BinaryReader(new MemoryStream(patch));
        using var after = new MemoryStream(before.Length);
        try
        {
            if (edits.ReadUInt16() != HashOf(before))
            {
                return null;
            }

            while (edits.BaseStream.Position < patch.Length)
            {
                var (kept, isOneByte) = Math.DivRem(edits.Read7BitEncodedInt(), 2);
                var dropped = isOneByte == 1 ? 1 : edits.Read7BitEncodedInt();
                var inserted = isOneByte == 1 ? 1 : edits.Read7BitEncodedInt();
                after.Write(before[..kept]);
                after.Write(patch.AsSpan((int)edits.BaseStream.Position, inserted));
                edits.BaseStream.Position += inserted;
                before = before[kept..][dropped..];
            }
        }
        catch (Exception e) when (e is EndOfStreamException or FormatException or ArgumentOutOfRangeException)
        {
            return null;
        }

        after.Write(before);
        return after.ToArray();
    }

    private static ushort HashOf(ReadOnlySpan<byte> bytes) => (ushort)XxHash3.HashToUInt64(bytes);

    /// <summary>The shortest edit after which the two are in step or, if none is near, all that is before their common end.</summary>
    private static (int Dropped, int Inserted) NextEdit(ReadOnlySpan<byte> before, ReadOnlySpan<byte> after)
    {
        var best = (Dropped: before.Length, Inserted: after.Length);
        var near = after[..Math.Min(after.Length, LongestSearch)];
        var last = Math.Min(before.Length - AnchorLength, LongestSearch);
        for (var dropped = 0; dropped <= last && dropped < best.Dropped + best.Inserted; dropped++)
        {
            var inserted = near.IndexOf(before.Slice(dropped, AnchorLength));
            if (inserted >= 0 && dropped + inserted < best.Dropped + best.Inserted)
            {
                best = (dropped, inserted);
            }
        }

        while (best is ( > 0, > 0) && before[best.Dropped - 1] == after[best.Inserted - 1])
        {
            best = (best.Dropped - 1, best.Inserted - 1);
        }

        return best;
    }
}
