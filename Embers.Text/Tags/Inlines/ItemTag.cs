using static Embers.Text.TagParameters;

namespace Embers.Text;

/// <summary>An item's icon.</summary>
/// <param name="Id">Such as <c>minecraft:apple</c>.</param>
public sealed record InlineItem(string Id) : Inline
{
    /// <summary>The size of the stack, shown on the icon when it is over 1.</summary>
    public int Count { get; init; } = 1;

    /// <summary>Logical pixels to the right of its place.</summary>
    public float OffsetX { get; init; }

    /// <summary>Logical pixels below its place.</summary>
    public float OffsetY { get; init; }

    /// <summary>The item's data as written, for the host game.</summary>
    public string? Nbt { get; init; }

    internal override string PlainText => ObjectReplacement;
}

internal sealed class ItemTag() : InlineTag<InlineItem>(
    "item",
    "An item's icon.",
    "<item id=minecraft:apple count=3 x=1 y=2 nbt={Damage:1}/>",
    Main("id value", "The item's id."),
    EffectParameter.Number("count size", 1, 1, Longest, "The number on the icon."),
    Offset("x offsetx", "To the right."),
    Offset("y offsety", "Down."),
    Words("nbt", "Data for the game."))
{
    public override bool GivesWay => false;

    public override Inline? Parse(TagUse use) => use.Given.Text("id") is not { Length: > 0 } id ? null : new InlineItem(id)
    {
        Count = (int)use.Given.Number("count"),
        OffsetX = use.Given.Number("x"),
        OffsetY = use.Given.Number("y"),
        Nbt = use.Given.Text("nbt"),
    };

    public override Inline Read(NbtValue own, NbtValue span) => new InlineItem(own.Text)
    {
        Count = span["count"]?.Int ?? 1,
        OffsetX = span["x"]?.Float ?? 0,
        OffsetY = span["y"]?.Float ?? 0,
        Nbt = span["nbt"]?.Text,
    };

    protected override InlineItem Clamp(InlineItem inline, MessageClamp clamp) => new(clamp.Id(inline.Id))
    {
        Count = clamp.Whole("The count", inline.Count, 1, int.MaxValue),
        OffsetX = clamp.Offset(inline.OffsetX),
        OffsetY = clamp.Offset(inline.OffsetY),
        Nbt = clamp.Value(inline.Nbt),
    };

    protected override void Write(NbtWriter nbt, InlineItem inline)
    {
        nbt.Text("item", inline.Id);
        nbt.Int("count", inline.Count, 1);
        nbt.Float("x", inline.OffsetX, 0);
        nbt.Float("y", inline.OffsetY, 0);
        nbt.Text("nbt", inline.Nbt);
    }
}
