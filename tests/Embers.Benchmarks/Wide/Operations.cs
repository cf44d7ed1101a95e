using Embers.Actors;
using Embers.Text;

namespace Embers.Benchmarks;

/// <summary>What one caller has to work with. Its id and its channel are its own, also where callers share a player.</summary>
internal sealed record Caller(IEmbers Embers, PlayerHandle Player, string Id, string Text)
{
    public ChannelHandle Channel => Player.Channel(Id);

    public StepOptions Replacing => new() { Mode = QueueMode.Replace, Checkpoint = Text };

    public Message Line => Message.FromMarkup("<wave>{text}", Duration.Forever, ("text", Text));

    public Message Question => Message.FromMarkup("{text} <choice id=yes>Yes</choice>", Duration.Forever, ("text", Text));
}

/// <summary>Commands and reads that can be repeated for ever. One that needs undoing is paired with what undoes it.</summary>
/// <param name="Name">Its name in every interface.</param>
/// <param name="Requests">How many commands and reads it makes.</param>
/// <param name="RunAsync">It through the C# API.</param>
internal sealed record Operation(string Name, int Requests, Func<Caller, Task> RunAsync)
{
    /// <summary>The first is the yardstick, and leaves the message that the others use.</summary>
    public static Operation[] All { get; } =
    [
        new("send", 1, c => Done(c.Player.SendAsync(c.Id, c.Line))),
        new("update", 1, c => Done(c.Player.UpdateAsync(c.Id, c.Line))),
        new("args", 1, c => Done(c.Player.ChangeArgumentsAsync(c.Id, [("text", $"{Random.Shared.Next()}{c.Text}")]))),
        new("screen", 1, c => c.Player.GetScreenAsync()),
        new("outcome", 1, c => c.Player.GetOutcomeAsync(c.Id)),
        new("send+close", 2, c => Done(c.Player.SendAsync(c.Id, c.Line), c.Player.CloseAsync(c.Id))),
        new("endedOutcome", 1, c => c.Player.GetOutcomeAsync(c.Id)),
        new("ask+reveal+screen+answer", 4, AnswerAsync),
        new("queue+stop", 2, c => Done(c.Channel.EnqueueAsync([[c.Line]]), c.Channel.StopAsync())),
        new("replace", 1, c => Done(c.Channel.EnqueueAsync([[c.Line]], c.Replacing))),
        new("checkpoint", 1, c => c.Channel.GetCheckpointAsync()),
        new("channels", 1, c => c.Player.GetChannelsAsync()),
        new("pause+resume", 2, c => Done(c.Channel.PauseAsync(), c.Channel.ResumeAsync())),
        new("clear", 1, c => Done(c.Channel.ClearAsync())),
        new("join+leave", 2, c => Done(c.Player.JoinAsync(c.Id), c.Player.LeaveAsync(c.Id))),
        new("feed", 1, c => c.Embers.ReadFeedAsync(new() { Player = c.Player.Audience.Id, After = FeedQuery.Now })),
        new("label+count+takeBack", 3, TakeBackAsync),
        new("send+closeAll", 2, c => Done(c.Player.SendAsync(c.Id, c.Line), c.Player.CloseAllAsync())),
        new("send+erase", 2, c => Done(c.Player.SendAsync(c.Id, c.Line), c.Player.EraseAsync())),
    ];

    private static async Task Done(params Task<Reply>[] sent) => Array.ForEach(await Task.WhenAll(sent), reply => reply.EnsureAccepted());

    private static async Task AnswerAsync(Caller c)
    {
        await Done(c.Player.SendAsync(c.Id, c.Question), c.Player.CompleteRevealAsync(c.Id));
        var screen = await c.Player.GetScreenAsync();
        await Done(c.Player.AnswerAsync(c.Id, "yes", screen.Messages.Single(shown => shown.Id == c.Id).Opening));
    }

    private static async Task TakeBackAsync(Caller c)
    {
        await Done(c.Player.WithLabel(c.Id).SendAsync(c.Id, c.Line));
        await c.Embers.CountLabelAsync(c.Id);
        await c.Embers.TakeBackLabelAsync(c.Id);
    }
}
