using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>
/// A tag that changes the text up to its closer. One that has a member of <see cref="SpanStyle"/> to itself also limits, writes
/// and reads it. <see cref="SpanFormat"/> does that for the members which presets and codes share with tags.
/// </summary>
internal abstract class StyleTag(string names, string summary, string example, params ImmutableArray<EffectParameter> parameters)
    : TagDefinition(names, summary, example, parameters)
{
    /// <summary>Whether opening it ends any other of its kind.</summary>
    public virtual bool IsExclusive => false;

    public abstract StyleChange Open(TagUse use);

    public virtual SpanStyle Clamp(SpanStyle style, MessageClamp clamp) => style;

    public virtual void Write(NbtWriter nbt, SpanStyle style)
    {
    }

    public virtual SpanStyle Read(NbtValue span, SpanStyle style) => style;
}

/// <summary>What one tag does to the text under it.</summary>
/// <param name="Kind">What its closer names.</param>
/// <param name="Key">Tells it from another of its kind with other values.</param>
internal sealed record StyleChange(string Kind, string Key)
{
    public ImmutableArray<string> Effects { get; init; } = [];

    public StyleFlags Flags { get; init; }

    public Rgba? Color { get; init; }

    public string? Font { get; init; }

    /// <summary>Sets the member that the tag has to itself. Of the open tags of one kind, only the latest is asked.</summary>
    public Func<SpanStyle, SpanStyle>? Set { get; init; }
}
