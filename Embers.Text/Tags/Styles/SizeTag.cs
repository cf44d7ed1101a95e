namespace Embers.Text;

internal sealed class SizeTag() : StyleTag(
    "size",
    "The size of a span against the rest of its message. Of nested sizes, the innermost applies.",
    "<size 0.6>text",
    EffectParameter.Number("value", 1, Smallest, Largest, "A factor.") with { IsMain = true })
{
    private const float Smallest = 0.1f;
    private const float Largest = 10;

    public override bool NeedsValue => true;

    public override StyleChange Open(TagUse use)
    {
        var size = use.Given.Number("value");
        return new(Name, use.Given.Text("value")!) { Set = style => style with { Size = size } };
    }

    public override SpanStyle Clamp(SpanStyle style, MessageClamp clamp) =>
        style.Size == 1 ? style : style with { Size = clamp.Number("A span's size", style.Size, Smallest, Largest, 1) };

    public override void Write(NbtWriter nbt, SpanStyle style) => nbt.Float("size", style.Size, 1);

    public override SpanStyle Read(NbtValue span, SpanStyle style) =>
        span["size"] is { } size ? style with { Size = size.Float } : style;
}
