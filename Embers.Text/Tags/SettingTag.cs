using System.Collections.Immutable;

namespace Embers.Text;

/// <summary>A tag that sets something of the whole message, wherever it stands. It may be written in square brackets.</summary>
internal abstract class SettingTag(string names, string summary, string example, ImmutableArray<EffectParameter> parameters)
    : TagDefinition(names, summary, example, parameters)
{
    public abstract MessageSettings Apply(MessageSettings settings, TagUse use);

    public abstract MessageSettings ClampIn(MessageSettings settings, MessageClamp clamp);

    public abstract void WriteFrom(MessageSettings settings, NbtWriter nbt);

    public abstract MessageSettings ReadInto(MessageSettings settings, NbtValue root, MessageClamp clamp);

    /// <summary>Takes this setting from <paramref name="after"/> if it differs from <paramref name="before"/>.</summary>
    public abstract MessageSettings Follow(MessageSettings settings, MessageSettings before, MessageSettings after);
}

/// <summary>A setting's tag, limits and NBT, each in terms of its value alone.</summary>
/// <typeparam name="T">The setting's value.</typeparam>
internal abstract class SettingTag<T>(
    string names, string summary, string example, params ImmutableArray<EffectParameter> parameters)
    : SettingTag(names, summary, example, parameters)
{
    public override MessageSettings Apply(MessageSettings settings, TagUse use) => With(settings, Parse(use, Get(settings)));

    public override MessageSettings ClampIn(MessageSettings settings, MessageClamp clamp) =>
        With(settings, Clamp(Get(settings), clamp));

    public override void WriteFrom(MessageSettings settings, NbtWriter nbt) => Write(nbt, Get(settings));

    public override MessageSettings ReadInto(MessageSettings settings, NbtValue root, MessageClamp clamp) =>
        With(settings, Read(root, Get(settings), clamp));

    public override MessageSettings Follow(MessageSettings settings, MessageSettings before, MessageSettings after) =>
        AreEqual(Get(before), Get(after)) ? settings : With(settings, Get(after));

    protected abstract T Get(MessageSettings settings);

    protected abstract MessageSettings Set(MessageSettings settings, T value);

    /// <summary>The value that a tag gives. <paramref name="current"/> is what earlier tags have set.</summary>
    protected abstract T Parse(TagUse use, T current);

    /// <summary>Brings a built or decoded value within the limits.</summary>
    protected virtual T Clamp(T value, MessageClamp clamp) => value;

    /// <summary>Writes keys of the message's compound. The default value writes nothing.</summary>
    protected abstract void Write(NbtWriter nbt, T value);

    /// <summary>Reads those keys. What is missing stays as in <paramref name="current"/>.</summary>
    protected abstract T Read(NbtValue root, T current, MessageClamp clamp);

    private static bool AreEqual(T one, T other) => EqualityComparer<T>.Default.Equals(one, other);

    private MessageSettings With(MessageSettings settings, T value) =>
        AreEqual(Get(settings), value) ? settings : Set(settings, value);
}
