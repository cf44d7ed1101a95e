namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>The name of the point in the game that it follows as a speech bubble, such as <c>npc:7</c>.</summary>
    public string? AttachedTo { get; init; }
}

internal sealed class AttachTag() : SettingTag<string?>(
    "attach",
    "Makes the message a [speech bubble](dialogue.md#speech-bubbles), which follows a point that the game gives.",
    "[attach npc:7]",
    TagParameters.Main("to value", "The point's name."))
{
    public override bool NeedsValue => true;

    protected override string? Get(MessageSettings settings) => settings.AttachedTo;

    protected override MessageSettings Set(MessageSettings settings, string? value) => settings with { AttachedTo = value };

    protected override string? Parse(TagUse use, string? current) => Clamp(use.Given.Text("to"), use.Clamp);

    protected override string? Clamp(string? value, MessageClamp clamp) => value is "" ? null : clamp.Id(value);

    protected override void Write(NbtWriter nbt, string? value) => nbt.Text("attach", value);

    protected override string? Read(NbtValue root, string? current, MessageClamp clamp) => root["attach"]?.Text ?? current;
}
