using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>
/// What a message's markup took from its sender's options, as an NBT compound. It is stored with a message that has arguments,
/// so that any reader can parse the markup again with other values, and get what the sender would have got.
/// </summary>
internal static class ParsingContext
{
    /// <summary>The compound, or null if the markup needs nothing but what is built in.</summary>
    /// <param name="options">The sender's options.</param>
    /// <param name="used">The presets and the effects of the user's own that the markup names.</param>
    public static byte[]? Write(MarkupOptions options, IReadOnlyCollection<TagMeaning> used)
    {
        if (used.Count == 0 && !options.AmpersandCodes && options.AllowedTags is null)
        {
            return null;
        }

        Preset[] presets = [.. used.Select(meaning => meaning.Preset).OfType<Preset>()];
        EffectDefinition[] effects =
        [
            .. presets.SelectMany(preset => preset.Effects, (_, effect) => options.Effects.Find(EffectString.NameOf(effect)))
                .Concat(used.Select(meaning => meaning.Effect))
                .OfType<EffectDefinition>()
                .Where(effect => !EffectRegistry.IsBuiltIn(effect.Name))
                .Distinct(),
        ];

        using var nbt = new NbtWriter();
        nbt.BeginCompound("");
        nbt.Flag("ampersand", options.AmpersandCodes);
        if (options.AllowedTags is { } allowed)
        {
            var kinds = allowed.Select(name => options.Resolve(name).Kind).Distinct();
            nbt.Text("allowed", string.Join(' ', kinds.Order(StringComparer.Ordinal)));
        }

        nbt.Compounds("presets", presets, WritePreset);
        nbt.Compounds("effects", effects, WriteEffect);
        nbt.End();
        return nbt.ToArray();
    }

    /// <summary>Options that depend on nothing in this process, or null if the compound is not a context.</summary>
    public static MarkupOptions? Read(byte[]? context)
    {
        try
        {
            var options = new MarkupOptions { Effects = new() };
            return context is null ? options : Read(NbtValue.Root(context), options);
        }
        catch (Exception e) when (e is EmbersException or ArgumentException)
        {
            return null;
        }
    }

    private static MarkupOptions Read(NbtValue context, MarkupOptions options)
    {
        foreach (var effect in Some(context["effects"]))
        {
            options.Effects.Register(ReadEffect(effect));
        }

        var presets = new Dictionary<string, Preset>(Preset.BuiltIn, StringComparer.OrdinalIgnoreCase);
        foreach (var preset in Some(context["presets"]).Select(ReadPreset))
        {
            presets[preset.Name] = preset;
        }

        return options with
        {
            AmpersandCodes = context["ampersand"]?.Flag ?? false,
            AllowedTags = context["allowed"] is { } allowed ? Words(allowed) : null,
            OwnPresets = presets,
        };
    }

    private static IEnumerable<NbtValue> Some(NbtValue? list) => list?.Elements().Take(MessageLimits.MaxList) ?? [];

    private static string[] Words(NbtValue? text) =>
        [.. (text?.Text ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries).Take(MessageLimits.MaxList)];

    private static void WritePreset(NbtWriter nbt, Preset preset)
    {
        nbt.Text("name", preset.Name);
        nbt.Compounds("effects", preset.Effects.AsSpan(), static (nbt, effect) => nbt.Text("text", effect));
        nbt.Int("style", (int)preset.Flags, 0);
        nbt.Int("color", preset.Color?.Argb);
        nbt.Text("font", preset.Font);
    }

    private static Preset ReadPreset(NbtValue preset) => new(
        preset["name"]?.Text ?? "",
        [.. (preset["effects"]?.Texts ?? []).Take(MessageLimits.MaxList)],
        (StyleFlags)(preset["style"]?.Int ?? 0),
        preset["color"]?.Color,
        preset["font"]?.Text);

    private static void WriteEffect(NbtWriter nbt, EffectDefinition effect)
    {
        nbt.Text("names", string.Join(' ', effect.Aliases.Prepend(effect.Name)));
        nbt.Compounds("parameters", effect.Parameters.AsSpan(), WriteParameter);
    }

    // The parser needs an effect's declaration alone, and never makes the effect.
    private static EffectDefinition ReadEffect(NbtValue effect)
    {
        var names = Words(effect["names"]);
        ImmutableArray<EffectParameter> parameters = [.. Some(effect["parameters"]).Select(ReadParameter)];
        return new(names.FirstOrDefault() ?? "", "", parameters, RunEffect (_) => throw new NotSupportedException())
        {
            Aliases = [.. names.Skip(1)],
        };
    }

    private static void WriteParameter(NbtWriter nbt, EffectParameter parameter)
    {
        nbt.Text("names", string.Join(' ', parameter.Aliases.Prepend(parameter.Name)));
        nbt.Int("kind", (int)parameter.Kind, 0);
        nbt.Text("default", parameter.Default);
        nbt.Float("min", parameter.Min, 0);
        nbt.Float("max", parameter.Max, 0);
        nbt.Compounds("choices", parameter.Choices.AsSpan(), static (nbt, choice) => nbt.Text("text", choice));
        nbt.Flag("main", parameter.IsMain);
    }

    private static EffectParameter ReadParameter(NbtValue parameter)
    {
        var names = string.Join(' ', Words(parameter["names"]));
        var min = parameter["min"]?.Float ?? 0;
        var max = parameter["max"]?.Float ?? 0;
        var declared = (ParameterKind)(parameter["kind"]?.Int ?? 0) switch
        {
            ParameterKind.Number when min <= max => EffectParameter.Number(names, null, min, max, ""),
            ParameterKind.Flag => EffectParameter.Flag(names, false, ""),
            ParameterKind.Color => EffectParameter.Color(names, null, ""),
            ParameterKind.Colors => EffectParameter.Colors(names, ""),
            ParameterKind.Choice when parameter["choices"]?.Texts is { Length: > 0 } words =>
                EffectParameter.Choice(names, words, ""),
            _ => EffectParameter.Text(names, ""),
        };
        return declared with { Default = parameter["default"]?.Text, IsMain = parameter["main"]?.Flag ?? false };
    }
}
