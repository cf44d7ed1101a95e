using System.Collections.Immutable;
using System.Globalization;

namespace Embers.Text;

/// <summary>The values of one tag, checked against its parameters, with defaults for the rest.</summary>
public sealed class EffectArguments
{
    private readonly ImmutableArray<EffectParameter> _parameters;
    private readonly string?[] _given;

    private EffectArguments(ImmutableArray<EffectParameter> parameters)
    {
        _parameters = parameters;
        _given = parameters.IsEmpty ? [] : new string?[parameters.Length];
    }

    /// <summary>
    /// Whether the viewer asked for less motion. An effect that declares that it moves is then not made at all.
    /// </summary>
    public bool ReducedMotion { get; internal set; }

    /// <summary>
    /// Whether the viewer asked for no flashing. An effect that declares that it flashes is then not made at all.
    /// </summary>
    public bool NoFlashing { get; internal set; }

    /// <summary>Whether the parameter has a value, given or by default.</summary>
    public bool Has(string name) => Text(name) is not null;

    /// <summary>A number, or <paramref name="otherwise"/> if it has no value.</summary>
    public float Number(string name, float otherwise = 0) =>
        Text(name) is { } text ? float.Parse(text, CultureInfo.InvariantCulture) : otherwise;

    /// <summary>A switch.</summary>
    public bool Flag(string name) => Text(name) == "true";

    /// <summary>A colour, or null if it has no value.</summary>
    public Rgba? Color(string name) => Rgba.TryParse(Text(name), false, out var color) ? color : null;

    /// <summary>A list of colours, which is empty if it has no value.</summary>
    public ImmutableArray<Rgba> Colors(string name) =>
        [.. (Text(name)?.Split(',') ?? []).Select(part => Rgba.TryParse(part, false, out var color) ? color : default)];

    /// <summary>A text or a choice, or null if it has no value.</summary>
    /// <exception cref="ArgumentException">The effect declares no such parameter.</exception>
    public string? Text(string name) => IndexOf(_parameters, name) is >= 0 and var at
        ? _given[at] ?? _parameters[at].Default
        : throw new ArgumentException($"The effect declares no parameter '{name}'.", nameof(name));

    /// <param name="tag">What warnings call the tag.</param>
    /// <param name="parameters">What it takes.</param>
    /// <param name="given">What it was given. Of two values for one key, the later wins.</param>
    /// <param name="warnings">Told of each value that cannot be used as it is.</param>
    internal static EffectArguments Bind(
        string tag, ImmutableArray<EffectParameter> parameters, ReadOnlySpan<TagValue> given, WarningList warnings)
    {
        var bound = new EffectArguments(parameters);
        for (var i = 0; i < given.Length; i++)
        {
            var (key, value, offset, length) = given[i];
            var at = IndexOf(parameters, key ?? value);
            var isFlag = key is null && at >= 0 && parameters[at].Kind == ParameterKind.Flag;
            if (key is null && !isFlag && i == 0 && MainOf(parameters) is >= 0 and var main)
            {
                at = main;
            }
            else if (at < 0 || (key is null && !isFlag))
            {
                if (!warnings.IsFull)
                {
                    warnings.Add(
                        offset,
                        length,
                        at < 0 ? Unknown(tag, parameters, key ?? value) : $"<{tag}> needs a value for {value}.");
                }

                continue;
            }

            bound._given[at] = parameters[at].Read(isFlag ? "true" : value, out var problem);
            if (problem is not null)
            {
                warnings.Add(offset, length, $"<{tag} {parameters[at].Name}>: {problem}");
            }
        }

        return bound;
    }

    internal static int IndexOf(ImmutableArray<EffectParameter> parameters, ReadOnlySpan<char> key)
    {
        var at = parameters.Length - 1;
        while (at >= 0 && !parameters[at].IsCalled(key))
        {
            at--;
        }

        return at;
    }

    /// <summary>The effect string. Defaults are left out, so that <c>wave</c> and <c>wave a=1</c> are one effect.</summary>
    internal string ToEffectString(string name)
    {
        for (var i = 0; i < _given.Length; i++)
        {
            if (_given[i] is { } value && value != _parameters[i].Default)
            {
                name = $"{name} {_parameters[i].Name}={TagScanner.Quote(value)}";
            }
        }

        return name;
    }

    private static int MainOf(ImmutableArray<EffectParameter> parameters)
    {
        var at = parameters.Length - 1;
        while (at >= 0 && !parameters[at].IsMain)
        {
            at--;
        }

        return at;
    }

    private static string Unknown(string tag, ImmutableArray<EffectParameter> parameters, string key)
    {
        var hint = Spelling.Hint(key, parameters.SelectMany(parameter => parameter.Aliases.Prepend(parameter.Name)));
        var takes = parameters.IsEmpty ? "" : $" It takes {string.Join(", ", parameters.Select(parameter => parameter.Name))}.";
        return $"<{tag}> has no parameter {WarningList.Quote(key)}.{(hint.Length > 0 ? hint : takes)}";
    }
}
