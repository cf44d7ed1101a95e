// The quest that docs/tutorial.md builds. It has one bug on purpose, which the tutorial finds in the replay.
using Embers.Actors;
using Embers.Text;

var url = new Uri(args is [var given] ? given : "http://127.0.0.1:5080");
using var embers = new HttpEmbers(url, File.ReadAllText("embers-data/embers.key"));
var alice = embers.Player("alice");

await alice.SendAsync("title", Message.FromMarkup("[anchor TOP_CENTER][scale 2]<epic>The Cold Forge", 200));

var story = alice.Channel("story");
await story.EnqueueAsync(
    [
        [Message.FromMarkup("[anchor MIDDLE]<typewriter>No smoke today, {name}.", 50, ("name", "Alice"))],
        [Message.FromMarkup("[anchor MIDDLE]<typewriter>The smith waves you over.", 50)],
    ],
    new StepOptions { WhileWatched = true });

var answer = await story.AskAsync(
    Message.FromMarkup("""
        [anchor MIDDLE][bg]Will you fetch an ember for my forge?
        <choice id=yes>I will.</choice>
        <choice id=no>Not today.</choice>
        """),
    id: "ember");
Console.WriteLine(answer.Ending == Ending.Answered ? $"Alice said {answer.Choice}." : "Alice was cut off.");

if (answer.Choice == "yes")
{
    await story.EnqueueAsync([[new(Message.FromMarkup("[anchor MIDDLE]<legendary>Look under the old mill.", 200), "clue")]]);
}

// The talk is over, so tidy up.
await embers.ExecuteAsync(new StopQueue(alice.Audience, "story") { Source = "tidy-up" });
