using Embers.Text;

namespace Embers.Host;

/// <summary>
/// The words of the demo's scene. Their look comes from their roles, and the speakers from Pack/theme.json. Each message that
/// waits has a time-out, so that the scene ends.
/// </summary>
internal static class SceneText
{
    /// <summary>The name of a player who gives none.</summary>
    public const string Nameless = "Wanderer";

    private const string King = "[speaker king]<typewriter speed=28 pause=200>";
    private const int Patience = 600;

    public static Message Invitation => Message.FromMarkup(
        "[role notice][fade in=6]<b>The Ashen King</b><br>Tap, click or press Enter to begin <prompt/>");

    public static Message Lookout => Message.FromMarkup("[attach summit]<wave a=0.5>Someone is on the stair!", 36);

    public static Message Name => Message.FromMarkup(
        "[role title][fade in=2]<grad from=FF5A1F to=FFE08A><neon c=FF3300 r=2.2 i=1.3>"
        + "<appear drop ms=380 step=45>THE ASHEN KING",
        56);

    public static Message Epithet => Message.FromMarkup("[role subtitle][fade in=18 out=10]Last Warden of the Ember Throne", 56);

    public static Message Health => Message.FromMarkup(
        "[role status][fade in=8]<b>Ashen King</b>  <bar value={health} width=110 color=FF5A3C notches=10/>",
        null,
        ("health", "100"));

    public static Message Greeting => Message.FromMarkup(
        $"[fade in=4]{King}A thousand years I slept. <shake a=0.6><color E8553F>Who dares</color></shake> wake me? <prompt/>",
        Patience);

    public static Message AskName => Message.FromMarkup($"{King}Tell me your name.<br><input max=12/>", Patience);

    public static Message Warning => Message.FromMarkup("[attach summit][scale 1.6][vibrate]<b><color C22E1A>Rockslide!", 30);

    public static Message Strike => Message.FromMarkup("[role notice][width 70][scale 1.4]<b>Strike!</b> <prompt/>", 30);

    public static Message Fallen => Message.FromMarkup(
        "[role status][fade out=10]<b><s>Ashen King</s></b>  <bar value=0 width=110 color=FF5A3C notches=10/>",
        30);

    public static Message Ally => Message.FromMarkup(
        "[role status][fade out=12]<b>Your liege</b>  <bar value=100 width=110 color=4DBF66 notches=10/>",
        60);

    public static Message Question(string name) => Message.FromMarkup(
        $"{King}Have you come for my crown, <wave a=0.6><b>{{name}}</b></wave>?<br>"
        + "<choice id=fight default>I have. Draw your sword.</choice><br>"
        + "<choice id=kneel>No. I have come to serve you.</choice><br>"
        + "<choice id=ring disabled>The queen sent me. (Needs her ring)</choice><br>"
        + "<size 0.5><bar timer width=600 color=FFB454/></size>",
        Patience,
        ("name", name));

    public static Message Said(string name, bool fights) => Message.FromMarkup(
        "[speaker id=hero name={name}]" + (fights ? "I have. Draw your sword." : "No. I have come to serve you."),
        22,
        ("name", name));

    public static Message Reply(bool fights) => Message.FromMarkup(
        "[fade out=4]" + King + (fights
            ? "Then you will burn like all the others who climbed this far to <b><color E8553F>take it from me</color></b>."
            : "In all these years, you are the first to climb this far and <b><color 3FA857>ask for nothing</color></b>."),
        72);

    public static Message Damage(int points, int x) => Message.FromMarkup(
        FormattableString.Invariant(
            $"[anchor MIDDLE][offset x={x} y=-50][scale 2.2][fade out=8]<b><color FFE08A><appear pop step=20>−{points}"),
        16);

    // The browser's page says goodbye only if it has had this event.
    public static Message Verdict(bool fights) => Message.FromMarkup(
        "[role title][fade in=0]<event id=the-end/>"
        + (fights ? "<legendary><appear pop step=50>VICTORY" : "<grad from=7BE08A to=E8FFD0><appear pop step=50>SWORN"),
        60);

    public static Message Reward(bool fights) => Message.FromMarkup(
        "[role toast]" + (fights ? "You took the <b>Ember Crown" : "The king names you <b>Keeper of the Flame"),
        60);
}
