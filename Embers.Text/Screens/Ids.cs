using System.Buffers;
using System.Text;

namespace Embers.Text;

/// <summary>The rule for the ids of players, groups, channels and messages.</summary>
internal static class Ids
{
    public const int MaxLength = 128;

    /// <summary>One sentence on what is wrong with an id, or null. <paramref name="what"/> is, say, "player id".</summary>
    public static string? Problem(string what, string? id)
    {
        if (string.IsNullOrEmpty(id))
        {
            return $"The {what} is empty.";
        }

        var length = 0;
        for (var rest = id.AsSpan(); !rest.IsEmpty; length++)
        {
            if (Rune.DecodeFromUtf16(rest, out var rune, out var used) != OperationStatus.Done)
            {
                return $"The {what} is not valid Unicode.";
            }

            if (Rune.IsControl(rune))
            {
                return $"The {what} holds the control character U+{rune.Value:X4}.";
            }

            rest = rest[used..];
        }

        return id switch
        {
            _ when length > MaxLength => $"The {what} is {length} characters long; the most is {MaxLength}.",
            _ when id.Contains('/') => $"The {what} '{id}' holds a '/', which ids may not.",
            _ when !id.AsSpan().ContainsAnyExcept('.') => $"The {what} '{id}' is only dots, which ids may not be.",
            _ => null,
        };
    }
}
