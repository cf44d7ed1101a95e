namespace Embers.Text;

public sealed partial record MessageSettings
{
    /// <summary>Whether a group's members each vote on its choices. Otherwise the first answer counts for all.</summary>
    public bool IsVote { get; init; }
}

internal sealed class VoteTag() : SettingTag<bool>(
    "vote",
    "Makes a group's question a [vote](dialogue.md#votes), whose choices show their counts.",
    "[vote]",
    EffectParameter.Flag("value", true, "Whether it is a vote.") with { IsMain = true })
{
    protected override bool Get(MessageSettings settings) => settings.IsVote;

    protected override MessageSettings Set(MessageSettings settings, bool value) => settings with { IsVote = value };

    protected override bool Parse(TagUse use, bool current) => use.Given.Flag("value");

    protected override void Write(NbtWriter nbt, bool value) => nbt.Flag("vote", value);

    protected override bool Read(NbtValue root, bool current, MessageClamp clamp) => root["vote"]?.Flag ?? current;
}
