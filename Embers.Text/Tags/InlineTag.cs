using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>A tag that stands in the text and has no closer. Its name is also the key that marks its span in NBT.</summary>
internal abstract class InlineTag(string names, string summary, string example, ImmutableArray<EffectParameter> parameters)
    : TagDefinition(names, summary, example, parameters)
{
    public abstract bool Holds(Inline inline);

    /// <summary>The inline, or null if the tag lacks its first parameter and cannot do without.</summary>
    public abstract Inline? Parse(TagUse use);

    /// <param name="own">The value of the key that marks the span.</param>
    /// <param name="span">The span's compound.</param>
    public abstract Inline Read(NbtValue own, NbtValue span);

    public abstract Inline ClampAny(Inline inline, MessageClamp clamp);

    public abstract void WriteAny(NbtWriter nbt, Inline inline);
}

/// <summary>An inline's tag, limits and NBT.</summary>
/// <typeparam name="T">The kind of inline.</typeparam>
internal abstract class InlineTag<T>(
    string names, string summary, string example, params ImmutableArray<EffectParameter> parameters)
    : InlineTag(names, summary, example, parameters)
    where T : Inline
{
    public sealed override bool Holds(Inline inline) => inline is T;

    public sealed override Inline ClampAny(Inline inline, MessageClamp clamp) => Clamp((T)inline, clamp);

    public sealed override void WriteAny(NbtWriter nbt, Inline inline) => Write(nbt, (T)inline);

    protected virtual T Clamp(T inline, MessageClamp clamp) => inline;

    protected abstract void Write(NbtWriter nbt, T inline);
}
