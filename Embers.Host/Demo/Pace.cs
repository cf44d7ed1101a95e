using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>How long a stand-in for the player takes over a message, and what it picks or types.</summary>
internal sealed record StandIn(int Ticks, string? Choice = null, string? Text = null);

/// <summary>How time passes in the demo's scene, and who answers it.</summary>
internal abstract class Pace
{
    public abstract Task WaitAsync(int ticks, CancellationToken stop);

    /// <summary>Waits for the end of a message that waits for the player.</summary>
    /// <param name="id">The message's id.</param>
    /// <param name="standIn">What a stand-in for the player would do.</param>
    /// <param name="stop">Stops the wait.</param>
    public abstract Task<Outcome> AnswerToAsync(string id, StandIn standIn, CancellationToken stop);

    protected static TimeSpan Span(int ticks) => TimeSpan.FromMilliseconds(ticks * Duration.MillisecondsPerTick);
}

/// <summary>Real time, and a real player.</summary>
internal sealed class LivePace(PlayerHandle player, TimeProvider clock) : Pace
{
    public override Task WaitAsync(int ticks, CancellationToken stop) => Task.Delay(Span(ticks), clock, stop);

    public override Task<Outcome> AnswerToAsync(string id, StandIn standIn, CancellationToken stop) =>
        player.WhenEndedAsync(id, stop);
}

/// <summary>No one watches, so a stand-in answers, and the clock steps through time gone by.</summary>
internal sealed class SteppedPace(IEmbers embers, string player, HeldClock clock) : Pace
{
    public override Task WaitAsync(int ticks, CancellationToken stop) => clock.RunToAsync(clock.GetUtcNow() + Span(ticks), stop);

    public override async Task<Outcome> AnswerToAsync(string id, StandIn standIn, CancellationToken stop)
    {
        await WaitAsync(standIn.Ticks, stop);
        var screen = await embers.GetScreenAsync(player, at: null, stop);
        var opening = screen.Messages.FirstOrDefault(shown => shown.Id == id)?.Opening;
        var answer = new AnswerMessage(player, id, standIn.Choice)
        {
            Opening = opening,
            Text = standIn.Text,
            Source = "stand-in",
        };
        (await embers.ExecuteAsync(answer, stop)).EnsureAccepted();
        return await embers.Player(player).GetOutcomeAsync(id, stop);
    }
}
