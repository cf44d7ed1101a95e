namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>Where on the screen it sits.</summary>
    public Anchor Anchor
    {
        get => GivenAnchor ?? Anchor.TopCenter;
        init => GivenAnchor = value;
    }

    internal Anchor? GivenAnchor { get; init; }
}

/// <summary>A place on the screen. The value modulo 3 is the column, and the value over 3 is the row.</summary>
public enum Anchor
{
    /// <summary>The top left corner.</summary>
    TopLeft,

    /// <summary>The middle of the top edge.</summary>
    TopCenter,

    /// <summary>The top right corner.</summary>
    TopRight,

    /// <summary>The middle of the left edge.</summary>
    MiddleLeft,

    /// <summary>The centre.</summary>
    Middle,

    /// <summary>The middle of the right edge.</summary>
    MiddleRight,

    /// <summary>The bottom left corner.</summary>
    BottomLeft,

    /// <summary>The middle of the bottom edge.</summary>
    BottomCenter,

    /// <summary>The bottom right corner.</summary>
    BottomRight,
}

internal sealed class AnchorTag() : SettingTag<Anchor?>(
    "anchor",
    "Where on the screen the message sits.",
    "[anchor BOTTOM_LEFT]",
    EffectParameter.Choice("value", [.. SettingNames.Anchors], "The place.") with { IsMain = true, Default = "TOP_CENTER" })
{
    public override bool GivesWay => false;

    public override bool NeedsValue => true;

    protected override Anchor? Get(MessageSettings settings) => settings.GivenAnchor;

    protected override MessageSettings Set(MessageSettings settings, Anchor? value) => settings with { GivenAnchor = value };

    protected override Anchor? Parse(TagUse use, Anchor? current) =>
        (Anchor)SettingNames.IndexOf(SettingNames.Anchors, use.Given.Text("value"));

    protected override Anchor? Clamp(Anchor? value, MessageClamp clamp) =>
        value is { } given ? clamp.Member(given, Anchor.TopCenter) : null;

    protected override void Write(NbtWriter nbt, Anchor? value) =>
        nbt.Text("anchor", value is { } given ? SettingNames.Anchors[(int)given] : null);

    protected override Anchor? Read(NbtValue root, Anchor? current, MessageClamp clamp) =>
        (Anchor?)root["anchor"]?.Word(SettingNames.Anchors, clamp) ?? current;
}
