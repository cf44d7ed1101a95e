using System.Collections.Frozen;
using System.Diagnostics.CodeAnalysis;

namespace Embers.Text;

/// <summary>Looks a part of a text up in a dictionary. Only .NET 8 has to make a string of it first.</summary>
internal static class SpanKeys
{
    public static bool TryFind<T>(
        this FrozenDictionary<string, T> table,
        ReadOnlySpan<char> key,
        [MaybeNullWhen(false)] out T value) =>
#if NET9_0_OR_GREATER
        table.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out value);
#else
        table.TryGetValue(key.ToString(), out value);
#endif

    public static bool TryFind<T>(this Dictionary<string, T> table, ReadOnlySpan<char> key, [MaybeNullWhen(false)] out T value) =>
#if NET9_0_OR_GREATER
        table.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out value);
#else
        table.TryGetValue(key.ToString(), out value);
#endif
}
