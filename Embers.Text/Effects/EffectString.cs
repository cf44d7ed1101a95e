namespace Embers.Text;

/// <summary>The form in which an effect travels: <c>name key=value key=value</c>, quoted as in markup.</summary>
internal static class EffectString
{
    public static ReadOnlySpan<char> NameOf(string effect) => effect.AsSpan(0, TagScanner.NameLength(effect));

    /// <summary>The values after the name; none if they cannot be read.</summary>
    public static TagValue[] ValuesOf(string effect)
    {
        List<TagValue> values = [];
        return TagScanner.ReadValues(effect + ">", NameOf(effect).Length, '>', values, out _, out _) ? [.. values] : [];
    }

    /// <summary>
    /// The string for an effect, checked if the registry has it, and otherwise as given, for a viewer that has it.
    /// </summary>
    public static string Of(
        string name,
        ReadOnlySpan<TagValue> values,
        EffectRegistry registry,
        WarningList warnings,
        int offset,
        int length)
    {
        if (registry.Find(name) is { } known)
        {
            return EffectArguments.Bind(known.Name, known.Parameters, values, warnings).ToEffectString(known.Name);
        }

        if (!warnings.IsFull)
        {
            var hint = Spelling.Hint(name, registry.KnownNames());
            warnings.Add(
                offset,
                length,
                $"There is no effect {WarningList.Quote(name)} here; a viewer that lacks it shows plain text.{hint}");
        }

        var parts = values
            .ToArray()
            .Select(value => $" {(value.Key is { } key ? $"{key.ToLowerInvariant()}=" : "")}{TagScanner.Quote(value.Value)}");
        return name.ToLowerInvariant() + string.Concat(parts);
    }
}
