using static Embers.Text.EffectParameter;
using static Embers.Text.TagParameters;

namespace Embers.Text;

/// <summary>An entity, drawn as its icon unless the host game draws it.</summary>
/// <param name="Id">Such as <c>minecraft:pig</c>.</param>
public sealed record InlineEntity(string Id) : Inline
{
    /// <summary>Its size against the line.</summary>
    public float Scale { get; init; } = 1;

    /// <summary>Logical pixels to the right of its place.</summary>
    public float OffsetX { get; init; }

    /// <summary>Logical pixels below its place.</summary>
    public float OffsetY { get; init; }

    /// <summary>Degrees about the vertical axis.</summary>
    public float Yaw { get; init; } = 45;

    /// <summary>Degrees about the horizontal axis.</summary>
    public float Pitch { get; init; }

    /// <summary>Degrees that it turns each tick.</summary>
    public float Spin { get; init; }

    /// <summary>The name of an animation that the host game knows.</summary>
    public string? Animation { get; init; }

    /// <summary>The light level, from 0 to 15.</summary>
    public int Lighting { get; init; } = 15;

    /// <summary>The entity's data as written, for the host game.</summary>
    public string? Nbt { get; init; }

    internal override string PlainText => ObjectReplacement;
}

internal sealed class EntityTag() : InlineTag<InlineEntity>(
    "entity",
    "An entity's icon, unless the game draws the entity.",
    "<entity id=minecraft:pig scale=2 x=1 y=2 yaw=90 pitch=10 spin=3 anim=walk lighting=7 nbt={Age:1}/>",
    Main("id value", "The entity's id."),
    Factor("scale", "Its size against the line."),
    Offset("x offsetx", "To the right."),
    Offset("y offsety", "Down."),
    Number("yaw", 45, -MaxAngle, MaxAngle, "Degrees."),
    Number("pitch", 0, -MaxAngle, MaxAngle, "Degrees."),
    Number("spin rotate", 0, -MaxAngle, MaxAngle, "Degrees a tick."),
    Words("anim animation", "An animation that the game knows."),
    Number("lighting light", 15, 0, 15, "The light level."),
    Words("nbt", "Data for the game."))
{
    private const float MaxAngle = 36_000;

    public override bool GivesWay => false;

    public override Inline? Parse(TagUse use) => use.Given.Text("id") is not { Length: > 0 } id ? null : new InlineEntity(id)
    {
        Scale = use.Given.Number("scale"),
        OffsetX = use.Given.Number("x"),
        OffsetY = use.Given.Number("y"),
        Yaw = use.Given.Number("yaw"),
        Pitch = use.Given.Number("pitch"),
        Spin = use.Given.Number("spin"),
        Animation = use.Given.Text("anim"),
        Lighting = (int)use.Given.Number("lighting"),
        Nbt = use.Given.Text("nbt"),
    };

    public override Inline Read(NbtValue own, NbtValue span) => new InlineEntity(own.Text)
    {
        Scale = span["scale"]?.Float ?? 1,
        OffsetX = span["x"]?.Float ?? 0,
        OffsetY = span["y"]?.Float ?? 0,
        Yaw = span["yaw"]?.Float ?? 45,
        Pitch = span["pitch"]?.Float ?? 0,
        Spin = span["spin"]?.Float ?? 0,
        Animation = span["animation"]?.Text,
        Lighting = span["lighting"]?.Int ?? 15,
        Nbt = span["nbt"]?.Text,
    };

    protected override InlineEntity Clamp(InlineEntity inline, MessageClamp clamp) => new(clamp.Id(inline.Id))
    {
        Scale = clamp.Scale(inline.Scale),
        OffsetX = clamp.Offset(inline.OffsetX),
        OffsetY = clamp.Offset(inline.OffsetY),
        Yaw = clamp.Number("An angle", inline.Yaw, -MaxAngle, MaxAngle),
        Pitch = clamp.Number("An angle", inline.Pitch, -MaxAngle, MaxAngle),
        Spin = clamp.Number("An angle", inline.Spin, -MaxAngle, MaxAngle),
        Animation = clamp.Id(inline.Animation),
        Lighting = clamp.Whole("The light level", inline.Lighting, 0, 15),
        Nbt = clamp.Value(inline.Nbt),
    };

    protected override void Write(NbtWriter nbt, InlineEntity inline)
    {
        nbt.Text("entity", inline.Id);
        nbt.Float("scale", inline.Scale, 1);
        nbt.Float("x", inline.OffsetX, 0);
        nbt.Float("y", inline.OffsetY, 0);
        nbt.Float("yaw", inline.Yaw, 45);
        nbt.Float("pitch", inline.Pitch, 0);
        nbt.Float("spin", inline.Spin, 0);
        nbt.Text("animation", inline.Animation);
        nbt.Int("lighting", inline.Lighting, 15);
        nbt.Text("nbt", inline.Nbt);
    }
}
