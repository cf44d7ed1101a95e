using System.Numerics;
using static Embers.Text.TagParameters;

namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>How far right of its anchor it sits.</summary>
    public float OffsetX
    {
        get => GivenOffset?.X ?? 0;
        init => GivenOffset = new(value, OffsetY);
    }

    /// <summary>How far below its anchor it sits.</summary>
    public float OffsetY
    {
        get => GivenOffset?.Y ?? 0;
        init => GivenOffset = new(OffsetX, value);
    }

    internal Vector2? GivenOffset { get; init; }
}

internal sealed class OffsetTag() : SettingTag<Vector2?>(
    "offset",
    "Moves the message from its anchor.",
    "[offset x=10 y=-20]",
    Offset("x", "To the right."),
    Offset("y", "Down."))
{
    public override bool GivesWay => false;

    public override bool NeedsValue => true;

    protected override Vector2? Get(MessageSettings settings) => settings.GivenOffset;

    protected override MessageSettings Set(MessageSettings settings, Vector2? value) => settings with { GivenOffset = value };

    protected override Vector2? Parse(TagUse use, Vector2? current) => new(use.Given.Number("x"), use.Given.Number("y"));

    protected override Vector2? Clamp(Vector2? value, MessageClamp clamp) =>
        value is { } given ? new(clamp.Offset(given.X), clamp.Offset(given.Y)) : null;

    protected override void Write(NbtWriter nbt, Vector2? value)
    {
        if (value is { } given)
        {
            nbt.Float("x", given.X == 0 && given.Y != 0 ? null : given.X);
            nbt.Float("y", given.Y, 0);
        }
    }

    protected override Vector2? Read(NbtValue root, Vector2? current, MessageClamp clamp) => (root["x"] ?? root["y"]) is null
        ? current
        : new(root["x"]?.Float ?? current?.X ?? 0, root["y"]?.Float ?? current?.Y ?? 0);
}
