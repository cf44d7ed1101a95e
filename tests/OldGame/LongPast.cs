using Embers.Actors;
using Embers.Text;

namespace OldGame;

/// <summary>Writes a large log for the tests of the upgrade. It leaves nothing that is still to fall due.</summary>
internal static class LongPast
{
    private const int EventsEach = 1000;

    public static async Task WriteAsync(string folder, int events)
    {
        await using var engine = await EmbersEngine.StartAsync(new EmbersOptions { DataDirectory = folder });
        await Task.WhenAll(Enumerable.Range(0, events / EventsEach).Select(number => PlayAsync(engine.Player($"p{number}"))));
        (await engine.Group("raid").SendAsync(Message.FromMarkup("To the raid"))).EnsureAccepted();
    }

    // A round is ten events: two on the channel to start a step, one to stop it, and seven in the player's own log.
    private static async Task PlayAsync(PlayerHandle player)
    {
        (await player.JoinAsync("raid")).EnsureAccepted();
        for (var round = 0; round < EventsEach / 10; round++)
        {
            var line = Message.FromMarkup(
                $"<wave a=2><color value=FFD700>Round {round}</color></wave> of <b>the Ember Crown</b>");
            (await player.Channel("story").EnqueueAsync([[Message.FromMarkup($"Step {round}", 72_000)]])).EnsureAccepted();
            (await player.SendAsync("hud", line)).EnsureAccepted();
            (await player.SendAsync("note", line)).EnsureAccepted();
            (await player.CloseAsync("note")).EnsureAccepted();
            for (var hit = 0; hit < 4; hit++)
            {
                (await player.UpdateAsync("hud", Message.FromMarkup($"<shake>Health {round}.{hit}"))).EnsureAccepted();
            }

            (await player.Channel("story").StopAsync()).EnsureAccepted();
        }
    }
}
