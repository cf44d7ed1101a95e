using Embers.Actors;
using Embers.Text;

namespace QuestServer;

/// <summary>Five ordinary scenes of a multiplayer game. None has a queue or a timer of its own.</summary>
public static class Scenes
{
    private const string Dialogue = "[anchor BOTTOM_CENTER][offset y=-24][width 300][bg][align left]";

    /// <summary>
    /// The smith waits at each line, a press hurries him, and he branches on a choice. Called again with the same name for the
    /// talk, as after a crash, it carries on where the player is.
    /// </summary>
    /// <returns>Whether the player will help.</returns>
    public static async Task<bool> SmithAsync(PlayerHandle player, string talk)
    {
        var smith = player.Channel("dialogue");
        await smith.AskOnceAsync($"{talk}:hello", Smith("My forge has gone cold, traveller.<prompt/>"));
        var answer = await smith.AskOnceAsync(
            $"{talk}:help",
            Smith("Will you fetch an ember?</typewriter><br><choice id=yes>I will.</choice><br><choice id=no>No.</choice>"));
        var willHelp = answer.Choice == "yes";
        var farewell = willHelp ? "Then take this purse.<prompt/>" : "Then off with you.<prompt/>";
        await smith.AskOnceAsync($"{talk}:bye", Smith(farewell));
        return willHelp;
    }

    /// <summary>Its five seconds start when the player is next there to read it.</summary>
    public static Task<Reply> RewardAsync(PlayerHandle player, string item) =>
        player.Channel("mail").EnqueueAsync(
            [[Message.FromMarkup("[anchor MIDDLE][scale 2]While you were away: <legendary>{item}", 100, ("item", item))]],
            new StepOptions { WhileWatched = true });

    /// <summary>It stands still while the player's client is loading or gone.</summary>
    public static Task<Reply> TutorialAsync(PlayerHandle player, int ticksEach = 100) =>
        player.Channel("tutorial").EnqueueAsync(
            [[Message.FromMarkup("Move with WASD.", ticksEach)], [Message.FromMarkup("Talk with E.", ticksEach)]],
            new StepOptions { WhileWatched = true });

    /// <summary>Whoever was talking then carries on, in mid-sentence.</summary>
    public static Task<Reply> WarnAsync(PlayerHandle player, int ticks = 40) =>
        player.Channel("dialogue").InterruptAsync(
            [[Message.FromMarkup("[anchor MIDDLE][scale 3]<shake><c col=red>Dragon!", ticks)]]);

    /// <summary>Plays the raid's cutscene.</summary>
    /// <returns>Whether the door opens: it does if the cutscene played out, and not if it was stopped.</returns>
    public static async Task<bool> CutsceneAsync(AudienceHandle raid, int ticksEach = 60)
    {
        var queued = await raid.Channel("cutscene").EnqueueAsync(
            [[Message.FromMarkup("<epic>The runes wake.", ticksEach)], [Message.FromMarkup("<epic>It groans.", ticksEach)]]);
        var last = await raid.WhenEndedAsync(queued.EnsureAccepted().Ids[^1][0]);
        return last.Ending == Ending.Expired;
    }

    private static Message Smith(string line) => Message.FromMarkup($"{Dialogue}<b>Smith</b><br><typewriter>{line}");
}
