using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>A built-in tag that is not an effect. Its warnings and its entry in docs/tags.md come from here.</summary>
internal abstract class TagDefinition
{
    /// <param name="names">Its name and then any aliases, with spaces between.</param>
    /// <param name="summary">What it does, in a sentence.</param>
    /// <param name="example">Markup that gives it every value that it stores. The tests take it through NBT and back.</param>
    /// <param name="parameters">What it takes.</param>
    protected TagDefinition(string names, string summary, string example, params ImmutableArray<EffectParameter> parameters)
    {
        Names = [.. names.Split(' ')];
        Summary = summary;
        Example = example;
        Parameters = parameters;
    }

    public string Name => Names[0];

    public ImmutableArray<string> Names { get; }

    public string Summary { get; }

    public string Example { get; }

    public ImmutableArray<EffectParameter> Parameters { get; }

    /// <summary>
    /// Whether a user's effect or preset may take its name. Every new tag gives way, since such a name may be in use already.
    /// </summary>
    public virtual bool GivesWay => true;

    /// <summary>Whether its name alone is more likely a word than a tag, as in <c>[scale]</c> or <c>&lt;bar&gt;</c>.</summary>
    public virtual bool NeedsValue => false;

    /// <summary>Whether a parameter's value comes with its <c>{name}</c> unfilled, for <see cref="TagUse.Reader"/>.</summary>
    public virtual bool IsRaw(string key) => false;
}

/// <summary>One tag in the markup, with its arguments filled in.</summary>
/// <param name="Given">Its values.</param>
/// <param name="Clamp">Brings a value within the limits, and warns at the tag's place.</param>
/// <param name="Reader">Reads its raw values.</param>
internal readonly record struct TagUse(EffectArguments Given, MessageClamp Clamp, IValueReader Reader);

/// <summary>Makes spans of a tag's value, in which an argument may be a translation.</summary>
internal interface IValueReader
{
    /// <summary>The value as text, with its arguments filled in.</summary>
    ImmutableArray<MessageSpan> Words(string value);

    /// <summary>The value as markup. Its arguments are filled in, and are not parsed.</summary>
    ImmutableArray<MessageSpan> Markup(string value);
}
