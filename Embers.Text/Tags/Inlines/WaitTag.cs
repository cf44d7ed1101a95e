namespace Embers.Text;

/// <summary>Holds a typewriter.</summary>
/// <param name="Milliseconds">For how long.</param>
public sealed record InlineWait(int Milliseconds) : Inline
{
    internal override string PlainText => "";
}

internal sealed class WaitTag() : InlineTag<InlineWait>(
    "wait",
    "Holds the typewriter.",
    "<wait ms=250/>",
    EffectParameter.Number("ms", 500, 0, TagParameters.Longest, "Milliseconds.") with { IsMain = true })
{
    public override bool GivesWay => false;

    public override Inline Parse(TagUse use) => new InlineWait((int)use.Given.Number("ms"));

    public override Inline Read(NbtValue own, NbtValue span) => new InlineWait(own.Int);

    protected override InlineWait Clamp(InlineWait inline, MessageClamp clamp) =>
        new(clamp.Whole("The wait", inline.Milliseconds, 0, int.MaxValue));

    protected override void Write(NbtWriter nbt, InlineWait inline) => nbt.Int("wait", inline.Milliseconds);
}
