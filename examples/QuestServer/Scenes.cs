using Embers.Actors;
using Embers.Text;

namespace QuestServer;

/// <summary>Six ordinary scenes of a multiplayer game. None has a queue or a timer of its own.</summary>
public static class Scenes
{
    private const string Dialogue = "[anchor BOTTOM_CENTER][offset y=-24][width 300][bg][align left]";

    // The id of each choice is the name of the line that follows it.
    private static readonly Dictionary<string, string> FerryLines = new()
    {
        ["start"] = "Crossing?<br><choice id=where>Yes.</choice><br><choice id=ashore>No.</choice>",
        ["where"] = "Where to?<br><choice id=isle>The isle.</choice><br><choice id=ashore>Nowhere, after all.</choice>",
        ["isle"] = "Mind the step.<prompt/>",
        ["ashore"] = "Another day, then.<prompt/>",
    };

    /// <summary>
    /// The smith waits at each line, a press hurries him, and he branches on a choice. Called again with the same name for the
    /// talk, as after a crash, it carries on where the player is.
    /// </summary>
    /// <returns>Whether the player will help.</returns>
    public static async Task<bool> SmithAsync(PlayerHandle player, string talk)
    {
        var smith = player.Channel("dialogue");
        await SayAsync(smith, $"{talk}:hello", "My forge has gone cold, traveller.<prompt/>");
        var answer = await SayAsync(
            smith,
            $"{talk}:help",
            "Will you fetch an ember?</typewriter><br><choice id=yes>I will.</choice><br><choice id=no>No.</choice>");
        var willHelp = answer.Choice == "yes";
        var farewell = willHelp ? "Then take this purse.<prompt/>" : "Then off with you.<prompt/>";
        await SayAsync(smith, $"{talk}:bye", farewell);
        return willHelp;
    }

    /// <summary>
    /// A talk that needs no save of the game's own. Each line is queued with a checkpoint, which here is the line's name, so after
    /// a crash the channel says where the player is and what they answered.
    /// </summary>
    /// <returns>The name of the last line: where the player is taken. Delete the checkpoint to talk again.</returns>
    public static async Task<string> FerryAsync(PlayerHandle player)
    {
        var ferry = player.Channel("ferry");
        while (true)
        {
            var saved = await ferry.GetCheckpointAsync();
            var outcome = saved is null ? null : await player.WhenEndedAsync(saved.Id, saved.Outcome.Sending);
            var line = outcome?.Ending == Ending.Answered ? outcome.Choice : saved?.Text ?? "start";
            if (line is null)
            {
                return saved!.Text;
            }

            // If another process has moved the talk on, this is refused, and the next round reads where it is.
            var options = new StepOptions { Checkpoint = line, AfterCheckpoint = outcome?.Sending ?? Checkpoint.None };
            var reply = await ferry.EnqueueAsync([[Message.FromMarkup($"{Dialogue}{FerryLines[line]}")]], options);
            if (reply is Refused { IsTransient: false, Reason: not RefusalReason.Conflict } refusal)
            {
                throw new RefusedException(refusal);
            }
        }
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
        var accepted = queued.EnsureAccepted();
        var last = await raid.WhenEndedAsync(accepted.Ids[^1][0], accepted.Sendings[^1][0]);
        return last.Ending == Ending.Expired;
    }

    /// <summary>A line that was closed, as by a close-all, has no answer, and so is said again.</summary>
    private static async Task<Outcome> SayAsync(ChannelHandle smith, string id, string line)
    {
        Outcome outcome;
        do
        {
            outcome = await smith.AskOnceAsync(id, Message.FromMarkup($"{Dialogue}<b>Smith</b><br><typewriter>{line}"));
        }
        while (outcome.Ending != Ending.Answered);

        return outcome;
    }
}
