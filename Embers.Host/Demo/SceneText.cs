using Embers.Text;

namespace Embers.Host;

/// <summary>
/// The messages of the demo's scene. Their words are in Pack/assets/demo/lang, their look comes from their roles, and the speakers
/// from Pack/theme.json. Each message that waits has a time-out, so that the scene ends.
/// </summary>
internal static class SceneText
{
    private const string King = "[speaker king]<typewriter speed=28 pause=200>";
    private const int Patience = 600;

    public static Message Invitation => Message.FromMarkup("[role notice][fade in=6]<lang:demo.invitation> <prompt/>");

    public static Message Lookout => Message.FromMarkup("[attach summit]<lang:demo.lookout>", 36);

    public static Message Name => Message.FromMarkup(
        "[role title][fade in=2]<grad from=FF5A1F to=FFE08A><neon c=FF3300 r=2.2 i=1.3>"
        + "<appear drop ms=380 step=45><lang:demo.title>",
        56);

    public static Message Epithet => Message.FromMarkup("[role subtitle][fade in=18 out=10]<lang:demo.epithet>", 56);

    public static Message Health => Message.FromMarkup(
        "[role status][fade in=8]<b><lang:demo.king></b>  <bar value={health} width=110 color=FF5A3C notches=10/>",
        null,
        ("health", "100"));

    public static Message Greeting => Message.FromMarkup($"[fade in=4]{King}<lang:demo.greeting> <prompt/>", Patience);

    public static Message AskName => Message.FromMarkup($"{King}<lang:demo.ask_name><br><input max=12/>", Patience);

    public static Message Warning =>
        Message.FromMarkup("[attach summit][scale 1.6][vibrate]<b><color C22E1A><lang:demo.warning>", 30);

    public static Message Strike =>
        Message.FromMarkup("[role notice][width 70][scale 1.4]<b><lang:demo.strike></b> <prompt/>", 30);

    public static Message Fallen => Message.FromMarkup(
        "[role status][fade out=10]<b><s><lang:demo.king></s></b>  <bar value=0 width=110 color=FF5A3C notches=10/>",
        30);

    public static Message Ally => Message.FromMarkup(
        "[role status][fade out=12]<b><lang:demo.liege></b>  <bar value=100 width=110 color=4DBF66 notches=10/>",
        60);

    public static Message Question(string? name) => Message.FromMarkup(
        $"{King}<lang:demo.question><br>"
        + "<choice id=fight default><lang:demo.answer.fight></choice><br>"
        + "<choice id=kneel><lang:demo.answer.kneel></choice><br>"
        + "<choice id=ring disabled><lang:demo.answer.ring></choice><br>"
        + "<size 0.5><bar timer width=600 color=FFB454/></size>",
        Patience,
        NameOfHero(name));

    public static Message Said(string? name, bool fights) =>
        Message.FromMarkup($"[speaker id=hero name={{name}}]<lang:demo.answer.{PathOf(fights)}>", 22, NameOfHero(name));

    public static Message Reply(bool fights) => Message.FromMarkup($"[fade out=4]{King}<lang:demo.reply.{PathOf(fights)}>", 72);

    public static Message Damage(int points, int x) => Message.FromMarkup(
        FormattableString.Invariant(
            $"[anchor MIDDLE][offset x={x} y=-50][scale 2.2][fade out=8]<b><color FFE08A><appear pop step=20>−{points}"),
        16);

    // The browser's page says goodbye only if it has had this event.
    public static Message Verdict(bool fights) => Message.FromMarkup(
        "[role title][fade in=0]<event id=the-end/>"
        + (fights ? "<legendary>" : "<grad from=7BE08A to=E8FFD0>")
        + $"<appear pop step=50><lang:demo.verdict.{PathOf(fights)}>",
        60);

    public static Message Reward(bool fights) => Message.FromMarkup(
        $"[role toast]<lang:demo.reward.{PathOf(fights)}>",
        60,
        new InlineTranslation($"demo.prize.{PathOf(fights)}").AsArgument("prize"));

    private static string PathOf(bool fights) => fights ? "fight" : "kneel";

    // A name that the player typed stays as it is. The name for a player who gave none is translated.
    private static (string, string) NameOfHero(string? typed) =>
        typed is null ? new InlineTranslation("demo.nameless").AsArgument("name") : ("name", typed);
}
