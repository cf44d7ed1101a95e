using System.Collections.Frozen;
using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>Effects by name: the built-in ones, and any that are registered. It is safe across threads.</summary>
public sealed class EffectRegistry
{
    private static readonly Table BuiltIn = new(
    [
        ColorEffect.Definition,
        RainbowEffect.Definition,
        GradientEffect.Definition,
        PulseEffect.Definition,
        FadeEffect.Definition,
        WaveEffect.Definition,
        ShakeEffect.Definition,
        BounceEffect.Definition,
        CircleEffect.Definition,
        WiggleEffect.Definition,
        PendulumEffect.Definition,
        SwingEffect.Definition,
        ScrollEffect.Definition,
        TurbulenceEffect.Definition,
        GlitchEffect.Definition,
        NeonEffect.Definition,
        ShadowEffect.Definition,
        OutlineEffect.Definition,
        TypewriterEffect.Definition,
        AppearEffect.Definition,
        ObfuscateEffect.Definition,
    ]);

    private readonly Lock _gate = new();
    private volatile Table _table = BuiltIn;

    /// <summary>The registry that parsers and renderers use unless they are given another.</summary>
    public static EffectRegistry Shared { get; } = new();

    /// <summary>The built-in effects, and then the others in the order of their registration.</summary>
    public ImmutableArray<EffectDefinition> All => _table.All;

    /// <summary>The effect with this name or alias, in any case and with or without <c>eta-</c>; or null.</summary>
    public EffectDefinition? Find(ReadOnlySpan<char> name) =>
        _table.ByName.TryFind(TagNames.WithoutPrefix(name), out var found) ? found : null;

    /// <summary>Adds an effect under new names.</summary>
    /// <exception cref="EmbersException">One of its names is taken, or cannot be a tag.</exception>
    public void Register(EffectDefinition effect)
    {
        ArgumentNullException.ThrowIfNull(effect);
        lock (_gate)
        {
            HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
            foreach (var name in effect.Aliases.Prepend(effect.Name))
            {
                if (ObjectionTo(name, isRepeated: !seen.Add(name)) is { } problem)
                {
                    throw new EmbersException($"The effect {WarningList.Quote(name)} cannot be registered: {problem}.");
                }
            }

            _table = new(_table.All.Add(effect));
        }
    }

    private string? ObjectionTo(string name, bool isRepeated)
    {
        if (!TagScanner.IsName(name) || TagNames.WithoutPrefix(name).Length != name.Length)
        {
            return "a name starts with a letter, holds letters, digits, _ and -, and does not start with eta-";
        }

        if (IsBuiltIn(name) || Preset.BuiltIn.ContainsKey(name))
        {
            return "that name is built in";
        }

        return isRepeated || Find(name) is not null ? "that name is already registered" : null;
    }

    /// <summary>Whether a name is a built-in effect or tag, which nothing may replace.</summary>
    internal static bool IsBuiltIn(string name) =>
        BuiltIn.ByName.ContainsKey(name) || TagNames.Find(name) is { GivesWay: false };

    /// <summary>Every name that a mistyped one may have meant.</summary>
    internal IEnumerable<string> KnownNames() =>
    [
        .. All.SelectMany(effect => effect.Aliases.Prepend(effect.Name)),
        .. TagNames.All.SelectMany(tag => tag.Names).Order(StringComparer.Ordinal),
        .. Preset.InOrder.Select(preset => preset.Name),
    ];

    private sealed class Table(ImmutableArray<EffectDefinition> all)
    {
        public ImmutableArray<EffectDefinition> All => all;

        public FrozenDictionary<string, EffectDefinition> ByName { get; } = all
            .SelectMany(effect => effect.Aliases.Prepend(effect.Name), (effect, name) => KeyValuePair.Create(name, effect))
            .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);
    }
}
