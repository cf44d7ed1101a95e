using System.Text.Json;

namespace Embers;

/// <summary>Members of the base library that .NET 8 lacks. This folder is compiled for .NET 8 alone.</summary>
internal static class LibraryMembers
{
    private static readonly JsonSerializerOptions WebOptions = new(JsonSerializerDefaults.Web);

    extension(JsonSerializerOptions)
    {
        public static JsonSerializerOptions Web => WebOptions;
    }

    extension(Convert)
    {
        public static string ToHexStringLower(ReadOnlySpan<byte> bytes) => Convert.ToHexString(bytes).ToLowerInvariant();
    }

    extension(ReadOnlySpan<char> text)
    {
        public bool StartsWith(char first) => text.Length > 0 && text[0] == first;

        public bool EndsWith(char last) => text.Length > 0 && text[^1] == last;
    }

    extension<T>(IEnumerable<T> items)
    {
        public IEnumerable<(int Index, T Item)> Index() => items.Select((item, index) => (index, item));

        public IEnumerable<KeyValuePair<TKey, int>> CountBy<TKey>(Func<T, TKey> keyOf) =>
            items.GroupBy(keyOf, (key, group) => KeyValuePair.Create(key, group.Count()));
    }
}
