using static Embers.Text.TagParameters;

namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>The width at which lines break, or null for the screen's.</summary>
    public float? Wrap { get; init; }
}

internal sealed class WrapTag() : SettingTag<float?>(
    "wrap",
    "Breaks lines at a width narrower than the screen's.",
    "[wrap 120]",
    Length("value width", "The width.") with { IsMain = true })
{
    public override bool GivesWay => false;

    public override bool NeedsValue => true;

    protected override float? Get(MessageSettings settings) => settings.Wrap;

    protected override MessageSettings Set(MessageSettings settings, float? value) => settings with { Wrap = value };

    protected override float? Parse(TagUse use, float? current) =>
        use.Given.Number("value") is > 0 and var width ? Math.Max(1, width) : null;

    protected override float? Clamp(float? value, MessageClamp clamp) =>
        value > 0 ? clamp.Number("The wrap width", value.Value, 1, MessageLimits.MaxOffset) : null;

    protected override void Write(NbtWriter nbt, float? value) => nbt.Float("wrap", value);

    protected override float? Read(NbtValue root, float? current, MessageClamp clamp) => root["wrap"]?.Float ?? current;
}
