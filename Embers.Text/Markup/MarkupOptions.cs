namespace Embers.Text;

/// <summary>What markup may use.</summary>
public sealed record MarkupOptions
{
    /// <summary>Every tag, the built-in presets and the shared registry of effects.</summary>
    public static MarkupOptions Default { get; } = new();

    /// <summary>Packs whose presets are tags too, as they are at the moment of parsing.</summary>
    public AssetPacks? Assets { get; init; }

    /// <summary>The effects whose parameters are checked.</summary>
    public EffectRegistry Effects { get; init; } = EffectRegistry.Shared;

    /// <summary>Whether <c>&amp;6</c> and the like work as <c>§6</c> does.</summary>
    public bool AmpersandCodes { get; init; }

    /// <summary>
    /// For text that players write: the only tags that work, by name or alias. Any other stays text, and so does a <c>§</c> code
    /// unless the tag that does the same is here. Null allows all.
    /// </summary>
    public IReadOnlyCollection<string>? AllowedTags { get; init; }

    internal IReadOnlyDictionary<string, Preset> Presets => OwnPresets ?? Assets?.Presets ?? Preset.BuiltIn;

    /// <summary>Presets that come from no pack, as those of a stored <see cref="ParsingContext"/>.</summary>
    internal IReadOnlyDictionary<string, Preset>? OwnPresets { get; init; }

    /// <param name="kind">A tag's own name, and not an alias.</param>
    internal bool Allows(string kind) => AllowedTags is null || IsAmong(AllowedTags, kind);

    internal TagMeaning Resolve(ReadOnlySpan<char> name)
    {
        var tag = TagNames.Find(name);
        var effect = Effects.Find(name);
        if (tag is { GivesWay: true } && (effect is not null || Presets.ContainsKey(tag.Name)))
        {
            tag = null;
        }

        if (tag is not null || effect is not null)
        {
            return new(tag?.Name ?? effect!.Name, tag, effect, null);
        }

        var kind = TagNames.WithoutPrefix(name).ToString().ToLowerInvariant();
        return new(kind, null, null, Presets.GetValueOrDefault(kind));
    }

    private bool IsAmong(IEnumerable<string> names, string kind) => names.Any(name => Resolve(name).Kind == kind);
}

/// <summary>
/// What a name stands for. <c>fade</c> and <c>shadow</c> are both a tag and an effect; an unknown name is none of the three.
/// </summary>
internal readonly record struct TagMeaning(string Kind, TagDefinition? Tag, EffectDefinition? Effect, Preset? Preset)
{
    public bool IsKnown => Tag is not null || Effect is not null || Preset is not null;
}
