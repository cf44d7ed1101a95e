using System.Globalization;
using Embers.Actors;

namespace Embers.Host;

/// <summary>The demo's scene, written as a game server would write it. The engine keeps the queues and the time-outs.</summary>
internal sealed class Scene(PlayerHandle hero, Pace pace, CancellationToken stop)
{
    private const string HealthBar = "health";

    private readonly ChannelHandle _dialogue = hero.Channel("dialogue");
    private int _health = 100;

    public async Task PlayAsync()
    {
        await Sent(hero.Channel("title").EnqueueAsync([[SceneText.Lookout], [SceneText.Name, SceneText.Epithet]], stop));
        await pace.WaitAsync(90, stop);
        await Sent(hero.SendAsync(HealthBar, SceneText.Health, stop));

        var name = await GreetAsync();
        var fights = await AskAsync(name) == "fight";
        await ReplyAsync(name, fights);
        if (fights)
        {
            await FightAsync();
        }

        await Sent(hero.UpdateAsync(HealthBar, fights ? SceneText.Fallen : SceneText.Ally, stop));
        await Sent(hero.Channel("title").EnqueueAsync([[SceneText.Verdict(fights), SceneText.Reward(fights)]], stop));
        await pace.WaitAsync(62, stop);
    }

    private static async Task Sent(Task<Reply> sending) => (await sending).EnsureAccepted();

    private async Task<string?> GreetAsync()
    {
        await Sent(_dialogue.EnqueueAsync([[new(SceneText.Greeting, "greeting")], [new(SceneText.AskName, "name")]], stop));
        await pace.AnswerToAsync("greeting", new(Ticks: 46), stop);
        var outcome = await pace.AnswerToAsync("name", new(Ticks: 30, Text: "Ada"), stop);
        return outcome.Text;
    }

    private async Task<string?> AskAsync(string? name)
    {
        await Sent(_dialogue.EnqueueAsync([[new(SceneText.Question(name), "question")]], stop));
        var outcome = await pace.AnswerToAsync("question", new(Ticks: 66, Choice: "fight"), stop);
        return outcome.Choice;
    }

    // The warning cuts him off in mid-sentence. The channel then carries on from that very letter.
    private async Task ReplyAsync(string? name, bool fights)
    {
        await Sent(_dialogue.EnqueueAsync([[SceneText.Said(name, fights)], [new(SceneText.Reply(fights), "reply")]], stop));
        await pace.WaitAsync(44, stop);
        await Sent(_dialogue.InterruptAsync([[SceneText.Warning]], stop));
        await HurtAsync(25, x: 0);
        await pace.WaitAsync(80, stop);
    }

    private async Task FightAsync()
    {
        foreach (var x in (int[])[-50, 50, 0])
        {
            await Sent(hero.SendAsync("strike", SceneText.Strike, stop));
            await pace.AnswerToAsync("strike", new(Ticks: 10), stop);
            await HurtAsync(25, x);
            await pace.WaitAsync(3, stop);
        }

        await pace.WaitAsync(12, stop);
    }

    private async Task HurtAsync(int points, int x)
    {
        _health -= points;
        await Sent(hero.ChangeArgumentsAsync(HealthBar, [("health", _health.ToString(CultureInfo.InvariantCulture))], stop));
        await Sent(hero.SendAsync(SceneText.Damage(points, x), stop));
    }
}
