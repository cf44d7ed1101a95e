using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Embers.Text;

/// <summary>Java's encoding of strings: UTF-8 of each UTF-16 unit on its own, and two bytes for U+0000.</summary>
internal static class ModifiedUtf8
{
    public const int MaxBytesPerChar = 3;

    public static int Encode(ReadOnlySpan<char> text, Span<byte> bytes)
    {
        var length = 0;
        if (!text.Contains('\0') && Ascii.FromUtf16(text, bytes, out length) == OperationStatus.Done)
        {
            return length;
        }

        foreach (var c in text[length..])
        {
            if (c is > '\0' and < '\u0080')
            {
                bytes[length++] = (byte)c;
                continue;
            }

            if (c < 0x800)
            {
                bytes[length++] = (byte)(0xC0 | c >> 6);
            }
            else
            {
                bytes[length++] = (byte)(0xE0 | c >> 12);
                bytes[length++] = (byte)(0x80 | (c >> 6 & 0x3F));
            }

            bytes[length++] = (byte)(0x80 | (c & 0x3F));
        }

        return length;
    }

    /// <summary>Also reads standard UTF-8, which NBT libraries outside Java write.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        var chars = new char[bytes.Length];
        var length = 0;
        while (true)
        {
            Utf8.ToUtf16(bytes, chars.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            length += written;
            bytes = bytes[read..];
            if (bytes.IsEmpty)
            {
                return new string(chars, 0, length);
            }

            var (character, used) = bytes switch
            {
                [0xC0, 0x80, ..] => ('\0', 2),
                [0xED, >= 0xA0 and < 0xC0, >= 0x80 and < 0xC0, ..] => (
                    (char)(0xD000 | (bytes[1] & 63) << 6 | (bytes[2] & 63)),
                    3),
                _ => throw new EmbersException($"The NBT holds a string that is not UTF-8, at a byte 0x{bytes[0]:X2}."),
            };
            chars[length++] = character;
            bytes = bytes[used..];
        }
    }
}
