namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>How its lines sit against each other. Until it is set, each paragraph starts at its own side.</summary>
    public Align Align
    {
        get => GivenAlign ?? Align.Left;
        init => GivenAlign = value;
    }

    internal Align? GivenAlign { get; init; }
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

internal sealed class AlignTag() : SettingTag<Align?>(
    "align",
    "How the lines sit against each other. Without it, each paragraph starts at its own side.",
    "[align CENTER]",
    EffectParameter.Choice("value", [.. SettingNames.Aligns], "Which edges meet.") with { IsMain = true })
{
    public override bool GivesWay => false;

    public override bool NeedsValue => true;

    protected override Align? Get(MessageSettings settings) => settings.GivenAlign;

    protected override MessageSettings Set(MessageSettings settings, Align? value) => settings with { GivenAlign = value };

    protected override Align? Parse(TagUse use, Align? current) =>
        (Align)SettingNames.IndexOf(SettingNames.Aligns, use.Given.Text("value"));

    protected override Align? Clamp(Align? value, MessageClamp clamp) =>
        value is { } given ? clamp.Member(given, Align.Left) : null;

    protected override void Write(NbtWriter nbt, Align? value) =>
        nbt.Text("align", value is { } given ? SettingNames.Aligns[(int)given] : null);

    protected override Align? Read(NbtValue root, Align? current, MessageClamp clamp) =>
        (Align?)root["align"]?.Word(SettingNames.Aligns, clamp) ?? current;
}
