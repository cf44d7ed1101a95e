using static Embers.Text.TagParameters;

namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>Its size, from 0.01 to 100.</summary>
    public float Scale
    {
        get => GivenScale ?? 1;
        init => GivenScale = value;
    }

    internal float? GivenScale { get; init; }
}

internal sealed class ScaleTag() : SettingTag<float?>(
    "scale", "The size of the whole message.", "[scale 2]", Factor("value", "A factor.") with { IsMain = true })
{
    public override bool GivesWay => false;

    public override bool NeedsValue => true;

    protected override float? Get(MessageSettings settings) => settings.GivenScale;

    protected override MessageSettings Set(MessageSettings settings, float? value) => settings with { GivenScale = value };

    protected override float? Parse(TagUse use, float? current) => use.Given.Number("value");

    protected override float? Clamp(float? value, MessageClamp clamp) => value is { } given ? clamp.Scale(given) : null;

    protected override void Write(NbtWriter nbt, float? value) => nbt.Float("scale", value);

    protected override float? Read(NbtValue root, float? current, MessageClamp clamp) => root["scale"]?.Float ?? current;
}
