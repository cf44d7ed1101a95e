namespace Embers.Text.Tests;

public class RoleTests
{
    private const string Defaults = "[anchor TOP_CENTER][scale 1][offset x=0 y=0][fade in=0][shadow true]";

    [Fact]
    public void A_setting_at_its_default_value_wins_over_a_roles_after_it_is_stored()
    {
        var role = Message.FromMarkup("[anchor MIDDLE][scale 2][offset y=5][fade in=3][shadow false][width 90]").Settings;
        var own = Message.FromNbt(Message.FromMarkup($"[role title]{Defaults}a").ToNbt()).Settings;

        var used = own.Over(role);

        Assert.Equal(
            (Anchor.TopCenter, 1, 0, default, true, 90f),
            (used.Anchor, used.Scale, used.OffsetY, used.Fade, used.Shadow, used.Width));
    }

    [Fact]
    public void Without_a_role_a_setting_at_its_default_value_is_not_stored() =>
        Assert.Equal("spans: [{text: \"a\"}]", TagReference.Keys(Message.FromMarkup($"{Defaults}a")));

    [Fact]
    public void A_speakers_name_may_be_an_argument_which_is_never_parsed()
    {
        var line = Message.FromMarkup("[speaker name={who}]Hello", null, ("who", "Ada"));

        Assert.Equal("<b>] x=1", line.WithArguments(("who", "<b>] x=1")).Settings.Speaker.Name.Single().Text);
    }
}
