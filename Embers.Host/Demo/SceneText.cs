using Embers.Text;

namespace Embers.Host;

/// <summary>The words and the look of the demo's scene. Each message that waits has a time-out, so that it ends.</summary>
internal static class SceneText
{
    private const string Box = "[anchor BOTTOM_CENTER][offset y=-20][width 250][scale 1.1][align LEFT]";
    private const string King =
        $"{Box}[bg from=E6180F1E to=E60B0710 borderstart=FFFF9A4A borderend=FF7A2A12 padding=6]"
        + "<b><color FFB454>Ashen King</color></b><br><typewriter speed=28 pause=200>";

    private const string You =
        $"{Box}[bg from=E60F1A26 to=E6070B12 borderstart=FF9FE3FF borderend=FF23506B padding=6]"
        + "<b><color 9FE3FF>You</color></b><br>";

    private const string Bar = "[offset y=8][bg color=B30B0710 padding=4]";
    private const string Banner = "[anchor MIDDLE][offset y=-36][scale 3.2][fade out=12]";
    private const string Subtitle = "[anchor MIDDLE][offset y=-8][scale 1.2][fade in=14 out=12]";

    public static Message Invitation => Message.FromMarkup(
        "[anchor MIDDLE][offset y=-20][scale 1.5][fade in=6]<color F2DFC8>Press Enter, or click, to begin <prompt/>");

    public static Message Omen => Message.FromMarkup(
        "[anchor MIDDLE][offset y=-34][scale 1.5][fade in=6 out=6]<i><color E8DCFF>"
        + "<obfuscate reveal speed=30 direction=center alphabet=readable>Something stirs below…",
        32);

    public static Message Name => Message.FromMarkup(
        "[anchor MIDDLE][offset y=-42][scale 3.2][fade in=2 out=10]<b><grad from=FF5A1F to=FFE08A><neon c=FF3300 r=2.2 i=1.3>"
        + "<appear drop ms=380 step=45>THE ASHEN KING",
        56);

    public static Message Epithet => Message.FromMarkup(
        "[anchor MIDDLE][offset y=-17][scale 1.2][fade in=18 out=10]<i><color F2DFC8>Last Warden of the Ember Throne",
        56);

    public static Message Health => Message.FromMarkup(
        $"{Bar}[fade in=8]<b>Ashen King</b>  <bar value={{health}} width=130 color=FF5A3C notches=10/>",
        null,
        ("health", "100"));

    public static Message Keys => Message.FromMarkup(
        "[anchor BOTTOM_CENTER][offset y=-3][scale 0.7][fade in=6]"
        + "<color D8CCE6>Enter or click to go on  ·  arrows or mouse to choose");

    public static Message Greeting => Message.FromMarkup(
        $"[fade in=4]{King}A thousand years I slept. <shake a=0.6><color FF7A66>Who dares</color></shake> wake me? <prompt/>",
        120);

    public static Message Question => Message.FromMarkup(
        $"{King}Have you come for my crown, <wave a=0.6><color 9FE3FF>little spark</color></wave>?<br>"
        + "<choice id=fight default>I have. Draw your sword.</choice><br>"
        + "<choice id=kneel>No. I have come to serve you.</choice><br>"
        + "<choice id=ring disabled>The queen sent me. (Needs her ring)</choice><br>"
        + "<size 0.5><bar timer width=500 color=FFB454/></size>",
        260);

    public static Message Warning => Message.FromMarkup(
        "[anchor MIDDLE][offset y=0][scale 2][vibrate][fade out=4][bg color=E64A0A0A border=FFFF5A3C padding=5]"
        + "<b><color FFE9C2>Rockslide!",
        30);

    public static Message Strike => Message.FromMarkup(
        "[anchor MIDDLE][offset y=20][scale 1.6][bg color=CC0B0710 padding=4]<b><color 9FE3FF>Strike!</color></b> <prompt/>",
        30);

    public static Message Fallen => Message.FromMarkup(
        $"{Bar}[fade out=10]<b><s>Ashen King</s></b>  <bar value=0 width=130 color=FF5A3C notches=10/>",
        30);

    public static Message Ally => Message.FromMarkup(
        $"{Bar}[fade out=12]<b>Your liege</b>  <bar value=100 width=130 color=7BE08A notches=10/>",
        60);

    public static Message Said(bool fights) =>
        Message.FromMarkup(You + (fights ? "I have. Draw your sword." : "No. I have come to serve you."), 22);

    public static Message Reply(bool fights) => Message.FromMarkup(
        "[fade out=4]" + King + (fights
            ? "Then you will burn like all the others who climbed this far to <b><color FF7A66>take it from me</color></b>."
            : "In all these years, you are the first to climb this far and <b><color 7BE08A>ask for nothing</color></b>."),
        72);

    public static Message Damage(int points, int x) => Message.FromMarkup(
        FormattableString.Invariant(
            $"[anchor MIDDLE][offset x={x} y=-40][scale 2.2][fade out=8]<b><color FFE08A><appear pop step=20>−{points}"),
        16);

    public static Message Verdict(bool fights) => Message.FromMarkup(
        Banner + (fights ? "<legendary><appear pop step=50>VICTORY" : "<b><grad from=7BE08A to=E8FFD0><appear pop step=50>SWORN"),
        60);

    public static Message Reward(bool fights) => Message.FromMarkup(
        Subtitle + (fights
            ? "You took the <b><color FFB454>Ember Crown"
            : "The king names you <b><color 7BE08A>Keeper of the Flame"),
        60);
}
