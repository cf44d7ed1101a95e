using System.Buffers;
using System.Globalization;
using System.Text;

namespace Embers.AspNetCore;

/// <summary>
/// Puts U+FFFD where a game has cut text inside a character. JavaScript cuts between the halves of a surrogate pair and writes
/// the half as an escape; Lua and C cut between the bytes of UTF-8.
/// </summary>
internal static class CutCharacters
{
    private const int EscapeLength = 6;

    /// <summary>The JSON with each escape of half a pair replaced; or null if it has none.</summary>
    public static byte[]? MendEscapes(ReadOnlySpan<byte> json)
    {
        byte[]? mended = null;
        var at = 0;
        while (at < json.Length && json[at..].IndexOf((byte)'\\') is >= 0 and var next)
        {
            at += next;
            var unit = UnitAt(json, at);
            if (char.IsHighSurrogate(unit) && char.IsLowSurrogate(UnitAt(json, at + EscapeLength)))
            {
                at += 2 * EscapeLength;
                continue;
            }

            if (char.IsSurrogate(unit))
            {
                mended ??= json.ToArray();
                @"\ufffd"u8.CopyTo(mended.AsSpan(at));
            }

            at += 2;
        }

        return mended;
    }

    /// <summary>
    /// The UTF-8 with each character that starts well and stops short replaced; or null if it seems to be in a legacy code page.
    /// There an accented letter looks like a first byte alone, so such a byte counts as cut only beside other UTF-8, or if it is
    /// the one that starts every emoji.
    /// </summary>
    public static byte[]? MendBytes(ReadOnlySpan<byte> bytes)
    {
        var seemsUtf8 = false;
        for (var rest = bytes; !rest.IsEmpty;)
        {
            var status = Rune.DecodeFromUtf8(rest, out _, out var length);
            if (status != OperationStatus.Done && rest[0] is < 0xC2 or > 0xF4)
            {
                return null;
            }

            seemsUtf8 |= length > 1 || rest[0] == 0xF0;
            rest = rest[length..];
        }

        return seemsUtf8 ? Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(bytes)) : null;
    }

    /// <summary>The UTF-16 unit that an escape stands for; or U+0000 if no such escape is there.</summary>
    private static char UnitAt(ReadOnlySpan<byte> json, int at) =>
        json[Math.Min(at, json.Length)..] is [(byte)'\\', (byte)'u', _, _, _, _, ..] escape
        && ushort.TryParse(escape[2..EscapeLength], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var unit)
            ? (char)unit
            : '\0';
}
