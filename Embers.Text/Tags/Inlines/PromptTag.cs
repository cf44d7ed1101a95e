namespace Embers.Text;

/// <summary>Makes its message wait for the player. A marker shows in its place once the text is revealed.</summary>
public sealed record InlinePrompt : Inline
{
    internal override string PlainText => "";

    internal override bool TakesRoom => true;
}

internal sealed class PromptTag() : InlineTag<InlinePrompt>(
    "prompt",
    "The message [waits for the player](dialogue.md#prompts-and-choices). A marker shows here once the text is revealed.",
    "<prompt/>")
{
    public override Inline Parse(TagUse use) => new InlinePrompt();

    public override Inline Read(NbtValue own, NbtValue span) => new InlinePrompt();

    protected override void Write(NbtWriter nbt, InlinePrompt inline) => nbt.Flag("prompt", true);
}
