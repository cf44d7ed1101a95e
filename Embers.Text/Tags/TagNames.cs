using System.Collections.Frozen;
using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>The built-in tags that are not effects.</summary>
internal static class TagNames
{
    private const string Prefix = "eta-";

    /// <summary>They are written to NBT in this order, so a new tag goes after the others of its kind.</summary>
    public static ImmutableArray<TagDefinition> All { get; } =
    [
        new FlagTag("bold b", "Bold.", StyleFlags.Bold),
        new FlagTag("italic i", "Italic.", StyleFlags.Italic),
        new FlagTag("underline u", "Underlined.", StyleFlags.Underline),
        new FlagTag("strikethrough s", "Struck through.", StyleFlags.Strikethrough),
        new FlagTag("obfuscated obf", "Ever-changing random glyphs.", StyleFlags.Obfuscated),
        new FontTag(),
        new ClickTag(),
        new HoverTag(),
        new SizeTag(),
        new ChoiceTag(),

        new AnchorTag(),
        new AlignTag(),
        new ScaleTag(),
        new WrapTag(),
        new OffsetTag(),
        new FadeTag(),
        new BackgroundTag(),
        new BackgroundGradientTag(),
        new ShadowTag(),
        new RockTag(),
        new BreatheTag(),
        new VibrateTag(),
        new WidthTag(),
        new StackTag(),
        new RoleTag(),
        new SpeakerTag(),
        new AttachTag(),
        new VoteTag(),

        new DurationTag(),
        new BreakTag(),
        new ItemTag(),
        new EntityTag(),
        new TranslationTag(),
        new WaitTag(),
        new EventTag(),
        new PromptTag(),
        new TimerTag(),
        new BarTag(),
        new InputTag(),
    ];

    public static ImmutableArray<FlagTag> Flags { get; } = [.. All.OfType<FlagTag>()];

    public static ImmutableArray<StyleTag> Styles { get; } = [.. All.OfType<StyleTag>()];

    public static ImmutableArray<SettingTag> Settings { get; } = [.. All.OfType<SettingTag>()];

    public static ImmutableArray<InlineTag> Inlines { get; } = [.. All.OfType<InlineTag>()];

    private static FrozenDictionary<string, TagDefinition> ByName { get; } = All
        .SelectMany(tag => tag.Names, (tag, name) => KeyValuePair.Create(name, tag))
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    public static TagDefinition? Find(ReadOnlySpan<char> name) =>
        ByName.TryFind(WithoutPrefix(name), out var tag) ? tag : null;

    public static InlineTag Of(Inline inline)
    {
        foreach (var tag in Inlines)
        {
            if (tag.Holds(inline))
            {
                return tag;
            }
        }

        throw new ArgumentException($"{inline.GetType()} is not a kind of inline that a message can hold.", nameof(inline));
    }

    public static ReadOnlySpan<char> WithoutPrefix(ReadOnlySpan<char> name) =>
        name.Length > Prefix.Length && name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? name[Prefix.Length..] : name;
}
