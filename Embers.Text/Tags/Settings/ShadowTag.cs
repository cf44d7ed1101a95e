namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>Whether its text casts a drop shadow.</summary>
    public bool Shadow
    {
        get => GivenShadow ?? true;
        init => GivenShadow = value;
    }

    internal bool? GivenShadow { get; init; }
}

internal sealed class ShadowTag() : SettingTag<bool?>(
    "shadow",
    "Switches the drop shadow. With other keys, it is the effect.",
    "[shadow false]",
    EffectParameter.Flag("value", true, "Whether it shows.") with { IsMain = true })
{
    public override bool GivesWay => false;

    protected override bool? Get(MessageSettings settings) => settings.GivenShadow;

    protected override MessageSettings Set(MessageSettings settings, bool? value) => settings with { GivenShadow = value };

    protected override bool? Parse(TagUse use, bool? current) => use.Given.Flag("value");

    protected override void Write(NbtWriter nbt, bool? value)
    {
        if (value is { } given)
        {
            nbt.Byte("shadow", given ? (byte)1 : (byte)0);
        }
    }

    protected override bool? Read(NbtValue root, bool? current, MessageClamp clamp) => root["shadow"]?.Flag ?? current;
}
