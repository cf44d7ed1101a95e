using System.Text.Json;

namespace Embers.Ops;

/// <summary>Enum values as files spell them: <c>entity_type</c>, <c>MESSAGE_REGEX</c>, <c>Warn</c>.</summary>
internal static class Choices
{
    public static T? Find<T>(string text)
        where T : struct, Enum => Table<T>.Values.TryGetValue(text.Trim().Replace("_", ""), out var value) ? value : null;

    public static T Parse<T>(string text, string name, Place place)
        where T : struct, Enum => Find<T>(text) ?? throw place.Failure($"'{name}' is '{text}', which is not one of {List<T>()}.");

    public static string List<T>()
        where T : struct, Enum => string.Join(", ", Enum.GetValues<T>().Select(Spell));

    public static string Spell<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    private static class Table<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<string, T> Values =
            Enum.GetValues<T>().ToDictionary(value => value.ToString(), StringComparer.OrdinalIgnoreCase);
    }
}
