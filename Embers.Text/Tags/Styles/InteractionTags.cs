using static Embers.Text.TagParameters;

namespace Embers.Text;

/// <summary>Data for the host game's hit test.</summary>
internal abstract class InteractionTag(string name, string summary, string example, string defaultAction) : StyleTag(
    name, summary, example, Words("action", "What the game is to do."), Main("value", "What to do it with."))
{
    public override bool GivesWay => false;

    public override StyleChange Open(TagUse use)
    {
        var action = use.Given.Text("action");
        var value = use.Given.Text("value");
        var interaction = Limit(new(action ?? defaultAction, value ?? ""), use.Clamp);
        return new(Name, $"{action}\n{value}") { Set = style => Set(style, interaction) };
    }

    public override SpanStyle Clamp(SpanStyle style, MessageClamp clamp) =>
        Get(style) is { } given ? Set(style, Limit(given, clamp)) : style;

    public override void Write(NbtWriter nbt, SpanStyle style)
    {
        if (Get(style) is { } interaction)
        {
            nbt.BeginCompound(Name);
            nbt.Text("action", interaction.Action);
            nbt.Text("value", interaction.Value);
            nbt.End();
        }
    }

    public override SpanStyle Read(NbtValue span, SpanStyle style) =>
        span[Name] is { } given ? Set(style, new(given["action"]?.Text ?? "", given["value"]?.Text ?? "")) : style;

    protected abstract Interaction? Get(SpanStyle style);

    protected abstract SpanStyle Set(SpanStyle style, Interaction value);

    private static Interaction Limit(Interaction given, MessageClamp clamp) =>
        new(clamp.Id(given.Action), clamp.Value(given.Value));
}

internal sealed class ClickTag() : InteractionTag(
    "click",
    "Data for the game's [hit test](drawing.md#callbacks). Embers opens and runs nothing.",
    "<click action=open_shop value=smith>text",
    defaultAction: "")
{
    protected override Interaction? Get(SpanStyle style) => style.Click;

    protected override SpanStyle Set(SpanStyle style, Interaction value) => style with { Click = value };
}

internal sealed class HoverTag() : InteractionTag(
    "hover", "The same, for pointing at the text.", "<hover 'A fine blade'>text", defaultAction: "show_text")
{
    protected override Interaction? Get(SpanStyle style) => style.Hover;

    protected override SpanStyle Set(SpanStyle style, Interaction value) => style with { Hover = value };
}
