namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>How its lines sit against each other.</summary>
    public Align Align { get; init; }
}

/// <summary>How the lines of a message sit against each other.</summary>
public enum Align
{
    /// <summary>Their left edges meet.</summary>
    Left,

    /// <summary>Their centres meet.</summary>
    Center,

    /// <summary>Their right edges meet.</summary>
    Right,
}

internal sealed class AlignTag() : SettingTag<Align>(
    "align",
    "How the lines sit against each other.",
    "[align CENTER]",
    EffectParameter.Choice("value", [.. SettingNames.Aligns], "Which edges meet.") with { IsMain = true })
{
    public override bool GivesWay => false;

    public override bool NeedsValue => true;

    protected override Align Get(MessageSettings settings) => settings.Align;

    protected override MessageSettings Set(MessageSettings settings, Align value) => settings with { Align = value };

    protected override Align Parse(TagUse use, Align current) =>
        (Align)SettingNames.IndexOf(SettingNames.Aligns, use.Given.Text("value"));

    protected override Align Clamp(Align value, MessageClamp clamp) => clamp.Member(value, Align.Left);

    protected override void Write(NbtWriter nbt, Align value) =>
        nbt.Text("align", value == Align.Left ? null : SettingNames.Aligns[(int)value]);

    protected override Align Read(NbtValue root, Align current, MessageClamp clamp) =>
        (Align?)root["align"]?.Word(SettingNames.Aligns, clamp) ?? current;
}
