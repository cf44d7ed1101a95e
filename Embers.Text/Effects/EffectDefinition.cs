using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>When an effect runs. Within a stage, the outermost tag runs first.</summary>
public enum EffectStage
{
    /// <summary>First: effects that set the colour.</summary>
    Paint,

    /// <summary>Then: effects that move, dim or reveal.</summary>
    Move,

    /// <summary>Last: effects that add layers, and so see the final colour.</summary>
    Layer,
}

/// <summary>An effect's name, its parameters and how to make it.</summary>
public sealed class EffectDefinition
{
    /// <summary>Declares an effect of your own.</summary>
    /// <param name="name">Its tag: letters, digits, <c>_</c> and <c>-</c>.</param>
    /// <param name="summary">How it looks, in a sentence.</param>
    /// <param name="parameters">What its tag takes.</param>
    /// <param name="create">Called once for each stretch of text under the tag, when the message is laid out.</param>
    public EffectDefinition(
        string name, string summary, ImmutableArray<EffectParameter> parameters, Func<EffectArguments, IGlyphEffect> create)
        : this(name, summary, parameters, arguments => new PerGlyphEffect(create(arguments)))
    {
        ArgumentNullException.ThrowIfNull(create);
    }

    internal EffectDefinition(
        string name,
        string summary,
        ImmutableArray<EffectParameter> parameters,
        Func<EffectArguments, RunEffect> create)
    {
        ArgumentNullException.ThrowIfNull(name);
        Name = name.ToLowerInvariant();
        Summary = summary;
        Parameters = parameters.IsDefault ? [] : parameters;
        Create = create;
    }

    /// <summary>Its tag, in lower case.</summary>
    public string Name { get; }

    /// <summary>How it looks.</summary>
    public string Summary { get; }

    /// <summary>What its tag takes.</summary>
    public ImmutableArray<EffectParameter> Parameters { get; }

    /// <summary>Other tags that mean the same.</summary>
    public ImmutableArray<string> Aliases { get; init; } = [];

    /// <summary>When it runs.</summary>
    public EffectStage Stage { get; init; } = EffectStage.Move;

    /// <summary>Whether it is left out for a viewer who asked for reduced motion.</summary>
    public bool Moves { get; init; }

    /// <summary>Whether it is left out for a viewer who asked for no flashing.</summary>
    public bool Flashes { get; init; }

    internal Func<EffectArguments, RunEffect> Create { get; }
}
