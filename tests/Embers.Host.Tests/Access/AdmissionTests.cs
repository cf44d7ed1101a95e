using Embers.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Embers.Host.Tests;

public sealed class AdmissionTests
{
    [Fact]
    public async Task A_storm_of_viewers_comes_in_as_each_gets_a_screen_and_a_viewer_that_gets_none_keeps_no_one_out()
    {
        var clock = new FakeTimeProvider();
        using var admission = new Admission(clock);
        var screens = Enumerable.Range(0, Admission.AtOnce + 3).Select(_ => new TaskCompletionSource()).ToList();
        using var leaving = new CancellationTokenSource();

        var turns = screens
            .Select((screen, i) => admission.EnterAsync(screen.Task, i == Admission.AtOnce ? leaving.Token : default))
            .ToList();
        Assert.Equal(Admission.AtOnce, turns.Count(turn => turn.IsCompleted));

        await leaving.CancelAsync();
        screens[0].SetResult();
        await turns[^2].WaitAsync(Wait.Limit);
        Assert.False(turns[^1].IsCompleted);

        clock.Advance(TimeSpan.FromSeconds(2));
        await turns[^1].WaitAsync(Wait.Limit);
    }
}
