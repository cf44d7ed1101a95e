using Embers.Text;

namespace Embers.Host;

/// <summary>The keys of one compound of <c>sendcustom</c>. It remembers which were asked for, to warn of the rest.</summary>
internal sealed class CustomKeys(SnbtValue compound, Action<string> warn)
{
    private readonly HashSet<string> _asked = new(StringComparer.OrdinalIgnoreCase);

    public SnbtValue? Peek(string key) => compound[key];

    public string? Text(string key) => Read(key, "a string", value => value.Text);

    public double? Number(string key) => Read(key, "a number", value => value.Number);

    public bool? Flag(string key) => Read(key, "true or false", value => value.Flag);

    /// <summary>Null, with no warning, if the value is anything else.</summary>
    public CustomKeys? Compound(string key)
    {
        _asked.Add(key);
        return compound[key] is { Members: not null } inner ? new(inner, warn) : null;
    }

    /// <summary>One colour, a list of them, or <c>{start,end}</c>. It is never empty.</summary>
    public Rgba[]? Colors(string key) => Read(key, "a colour, or a list of colours", value =>
    {
        var given = value.Items?.ToArray() ?? (value.Members is null ? [value] : new[] { value["start"], value["end"] }!);
        var colors = given.Select(ColorOf).OfType<Rgba>().ToArray();
        return colors.Length > 0 && colors.Length == given.Length ? colors : null;
    });

    public void WarnOfTheRest()
    {
        foreach (var key in compound.Members!.Keys.Where(key => !_asked.Contains(key)))
        {
            warn($"The NBT key {WarningList.Quote(key)} is not read.{Spelling.Hint(key, _asked)}");
        }
    }

    // A number is RGB or ARGB. A string is a name, RRGGBB or RRGGBBAA.
    private static Rgba? ColorOf(SnbtValue? value)
    {
        if (value?.Number is { } number && (!value.IsQuoted || value.Text is ['0', 'x' or 'X', ..]))
        {
            var bits = (uint)(long)number;
            return new((byte)(bits >> 16), (byte)(bits >> 8), (byte)bits, bits >> 24 == 0 ? byte.MaxValue : (byte)(bits >> 24));
        }

        return Rgba.TryParse(value?.Text, out var color) ? color : null;
    }

    private T? Read<T>(string key, string wanted, Func<SnbtValue, T?> convert)
    {
        _asked.Add(key);
        if (compound[key] is not { } value)
        {
            return default;
        }

        var result = convert(value);
        if (result is null)
        {
            warn($"The NBT key '{key}' takes {wanted}, so it is left out.");
        }

        return result;
    }
}
