using static Embers.Text.TagParameters;

namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>The width of its text's box however short the text is, or null to fit the text. Lines break at it.</summary>
    public float? Width { get; init; }
}

internal sealed class WidthTag() : SettingTag<float?>(
    "width",
    "A box of steady width, however short the text is. Lines break at it.",
    "[width 220]",
    Length("value", "The width inside the padding.") with { IsMain = true })
{
    public override bool NeedsValue => true;

    protected override float? Get(MessageSettings settings) => settings.Width;

    protected override MessageSettings Set(MessageSettings settings, float? value) => settings with { Width = value };

    protected override float? Parse(TagUse use, float? current) =>
        use.Given.Number("value") is > 0 and var width ? Math.Max(1, width) : null;

    protected override float? Clamp(float? value, MessageClamp clamp) =>
        value > 0 ? clamp.Number("The width", value.Value, 1, MessageLimits.MaxOffset) : null;

    protected override void Write(NbtWriter nbt, float? value) => nbt.Float("width", value);

    protected override float? Read(NbtValue root, float? current, MessageClamp clamp) => root["width"]?.Float ?? current;
}
