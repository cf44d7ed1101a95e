using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>Which effects a viewer has and wants.</summary>
internal sealed record ChainOptions(EffectRegistry Registry)
{
    public bool ReducedMotion { get; init; }

    public bool NoFlashing { get; init; }

    /// <summary>Names or aliases.</summary>
    public ImmutableArray<string> Disabled { get; init; } = [];

    /// <summary>Told of an effect that is missing or throws.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    public bool Allows(EffectDefinition effect) =>
        !(effect.Moves && ReducedMotion)
        && !(effect.Flashes && NoFlashing)
        && !Disabled.Any(name => Registry.Find(name) == effect);
}
