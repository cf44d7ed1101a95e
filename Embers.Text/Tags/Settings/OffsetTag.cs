using System.Numerics;
using static Embers.Text.TagParameters;

namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>How far right of its anchor it sits.</summary>
    public float OffsetX { get; init; }

    /// <summary>How far below its anchor it sits.</summary>
    public float OffsetY { get; init; }
}

internal sealed class OffsetTag() : SettingTag<Vector2>(
    "offset",
    "Moves the message from its anchor.",
    "[offset x=10 y=-20]",
    Offset("x", "To the right."),
    Offset("y", "Down."))
{
    public override bool GivesWay => false;

    public override bool NeedsValue => true;

    protected override Vector2 Get(MessageSettings settings) => new(settings.OffsetX, settings.OffsetY);

    protected override MessageSettings Set(MessageSettings settings, Vector2 value) =>
        settings with { OffsetX = value.X, OffsetY = value.Y };

    protected override Vector2 Parse(TagUse use, Vector2 current) => new(use.Given.Number("x"), use.Given.Number("y"));

    protected override Vector2 Clamp(Vector2 value, MessageClamp clamp) => new(clamp.Offset(value.X), clamp.Offset(value.Y));

    protected override void Write(NbtWriter nbt, Vector2 value)
    {
        nbt.Float("x", value.X, 0);
        nbt.Float("y", value.Y, 0);
    }

    protected override Vector2 Read(NbtValue root, Vector2 current, MessageClamp clamp) =>
        new(root["x"]?.Float ?? current.X, root["y"]?.Float ?? current.Y);
}
