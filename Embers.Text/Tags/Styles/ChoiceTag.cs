using static Embers.Text.EffectParameter;
using static Embers.Text.TagParameters;

namespace Embers.Text;

internal sealed class ChoiceTag() : StyleTag(
    "choice",
    "An [answer](dialogue.md#prompts-and-choices) that the player may give. The message waits for one.",
    "<choice id=yes default>Yes</choice> <choice id=pay disabled>Pay</choice>",
    Main("id value", "What the game is told."),
    Flag("default", false, "It has the focus at first, and is picked if the message runs out."),
    Flag("disabled", false, "It shows, and cannot be picked."))
{
    public override bool NeedsValue => true;

    public override bool IsExclusive => true;

    public override StyleChange Open(TagUse use)
    {
        if (use.Given.Text("id") is not { Length: > 0 } id)
        {
            use.Clamp.Warn("<choice> has no id, so its text is not offered. Write <choice id=yes>.");
            return new(Name, "");
        }

        var choice = new ChoiceStyle(use.Clamp.Id(id))
        {
            IsDefault = use.Given.Flag("default"),
            IsDisabled = use.Given.Flag("disabled"),
        };
        return new(Name, id) { Set = style => style with { Choice = choice } };
    }

    public override SpanStyle Clamp(SpanStyle style, MessageClamp clamp)
    {
        if (style.Choice is not { } choice)
        {
            return style;
        }

        if (string.IsNullOrEmpty(choice.Id))
        {
            clamp.Warn("A choice has no id, so its text is not offered.");
            return style with { Choice = null };
        }

        return style with { Choice = choice with { Id = clamp.Id(choice.Id) } };
    }

    public override void Write(NbtWriter nbt, SpanStyle style)
    {
        if (style.Choice is { } choice)
        {
            nbt.BeginCompound("choice");
            nbt.Text("id", choice.Id);
            nbt.Flag("default", choice.IsDefault);
            nbt.Flag("disabled", choice.IsDisabled);
            nbt.End();
        }
    }

    public override SpanStyle Read(NbtValue span, SpanStyle style) => span["choice"] is not { } choice ? style : style with
    {
        Choice = new(choice["id"]?.Text ?? "")
        {
            IsDefault = choice["default"]?.Flag ?? false,
            IsDisabled = choice["disabled"]?.Flag ?? false,
        },
    };
}
