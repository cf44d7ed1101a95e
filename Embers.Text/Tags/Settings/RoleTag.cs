namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>
    /// What kind of message it is, such as <c>dialogue</c>. The viewer's theme gives each role a place and a look.
    /// </summary>
    public string? Role { get; init; }

    /// <summary>The role that it has, or that its speaker or its attachment implies.</summary>
    internal string? EffectiveRole => Role ?? (AttachedTo is not null ? "bubble" : Speaker is not null ? "dialogue" : null);
}

internal sealed class RoleTag() : SettingTag<string?>(
    "role",
    "Gives the message the place and the look of a [role](themes.md). What the message sets itself wins.",
    "[role dialogue]",
    TagParameters.Main("name value", "The role's name."))
{
    public override bool NeedsValue => true;

    protected override string? Get(MessageSettings settings) => settings.Role;

    protected override MessageSettings Set(MessageSettings settings, string? value) => settings with { Role = value };

    protected override string? Parse(TagUse use, string? current) => Clamp(use.Given.Text("name"), use.Clamp);

    protected override string? Clamp(string? value, MessageClamp clamp) => value is "" ? null : clamp.Id(value);

    protected override void Write(NbtWriter nbt, string? value) => nbt.Text("role", value);

    protected override string? Read(NbtValue root, string? current, MessageClamp clamp) => root["role"]?.Text ?? current;
}
