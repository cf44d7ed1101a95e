namespace Embers.Text;

/// <summary>Raises a callback in the viewer when the reveal reaches it.</summary>
/// <param name="Id">What the callback is given.</param>
public sealed record InlineEvent(string Id) : Inline
{
    internal override string PlainText => "";
}

internal sealed class EventTag() : InlineTag<InlineEvent>(
    "event",
    "Calls the game back when the reveal gets there: once, and in order.",
    "<event id=thunder/>",
    TagParameters.Main("id value", "What the callback is given."))
{
    public override bool GivesWay => false;

    public override Inline? Parse(TagUse use) => use.Given.Text("id") is { Length: > 0 } id ? new InlineEvent(id) : null;

    public override Inline Read(NbtValue own, NbtValue span) => new InlineEvent(own.Text);

    protected override InlineEvent Clamp(InlineEvent inline, MessageClamp clamp) => new(clamp.Id(inline.Id));

    protected override void Write(NbtWriter nbt, InlineEvent inline) => nbt.Text("event", inline.Id);
}
