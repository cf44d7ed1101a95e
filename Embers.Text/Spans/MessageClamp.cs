using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using static Embers.Text.MessageLimits;

namespace Embers.Text;

/// <summary>Brings the values of a message within the limits. Parsed, built and decoded messages all pass through it.</summary>
/// <param name="warnings">Told of each change.</param>
/// <param name="offset">Where in the markup the part starts.</param>
/// <param name="length">How much of the markup it covers.</param>
internal readonly struct MessageClamp(WarningList warnings, int offset = 0, int length = 0)
{
    public string SpanText(string text) => Text("A span's text", text, MaxSpanText);

    public string Effect(string effect) => Text("An effect string", effect, MaxEffectString);

    [return: NotNullIfNotNull(nameof(id))]
    public string? Id(string? id) => Text("An id", id, MaxId);

    [return: NotNullIfNotNull(nameof(value))]
    public string? Value(string? value) => Text("A value", value, MaxSpanText);

    public ImmutableArray<string> List(string what, ImmutableArray<string> list, int maxLength)
    {
        var given = list.AsSpan();
        if (given.Length > MaxList)
        {
            Warn($"A span has {given.Length} {what}; only the first {MaxList} are kept.");
            given = given[..MaxList];
        }

        var kept = ImmutableArray.CreateBuilder<string>(given.Length);
        foreach (var entry in given)
        {
            kept.Add(Text($"One of a span's {what}", entry ?? "", maxLength));
        }

        return kept.MoveToImmutable();
    }

    public float Offset(float value) => Number("An offset", value, -MaxOffset, MaxOffset);

    public float Scale(float value) => Number("The scale", value, MinScale, MaxScale, 1);

    public int Whole(string what, int value, int min, int max) => (int)InRange(what, value, Math.Clamp(value, min, max));

    public float Number(string what, float value, float min, float max, float otherwise = 0) =>
        (float)InRange(what, value, float.IsNaN(value) ? otherwise : Math.Clamp(value, min, max));

    public T Member<T>(T value, T otherwise)
        where T : struct, Enum
    {
        if (Enum.IsDefined(value))
        {
            return value;
        }

        Warn($"{value} is no {typeof(T).Name}; {otherwise} is used.");
        return otherwise;
    }

    public void Warn(string message) => warnings.Add(offset, length, message);

    [return: NotNullIfNotNull(nameof(text))]
    private string? Text(string what, string? text, int limit)
    {
        if (text is null || text.Length <= limit)
        {
            return text;
        }

        Warn($"{what} is {text.Length} characters long, and is cut to the limit of {limit}.");
        return text[..FittingLength(text, limit)];
    }

    private double InRange(string what, double given, double used)
    {
        if (given != used)
        {
            Warn(string.Create(CultureInfo.InvariantCulture, $"{what} of {given:G7} is out of range; {used:G7} is used."));
        }

        return used;
    }
}
