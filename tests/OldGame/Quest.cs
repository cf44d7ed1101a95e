using Embers.Actors;
using Embers.Text;

namespace OldGame;

/// <summary>Uses each kind of command, through an implementation of <see cref="IEmbers"/> that is the game's own.</summary>
internal sealed class Quest(IEmbers inner) : IEmbers
{
    public static string Texts(Screen screen) => string.Join(" / ", screen.Messages.Select(shown => shown.Text).Order());

    public static async Task PlayAsync(IEmbers embers)
    {
        var game = new Quest(embers);
        var alice = game.Player("alice");
        static Message Step(string text) => Message.FromMarkup($"<dur:72000>{text}");

        await alice.SendAsync(Message.FromMarkup("Stale"));
        await alice.CloseAllAsync();
        await alice.JoinAsync("raid");
        await alice.SendAsync("title", Message.FromMarkup("<wave>Hello"));
        await alice.UpdateAsync("title", Message.FromMarkup("<wave>Welcome, {name}!", 72_000, ("name", "<b>Alice")));
        await alice.Channel("smith").EnqueueAsync([[Step("One")], [Step("Two")]]);
        await alice.Channel("smith").ClearAsync();
        await alice.Channel("guard").EnqueueAsync([[Step("Halt")]]);
        await alice.Channel("guard").StopAsync();
        await game.Group("raid").SendAsync(Message.FromMarkup("<epic>Raid"));
        Console.WriteLine($"refused: {(await alice.CloseAsync("missing") as Refused)?.Reason}");
        Console.WriteLine($"screen: {Texts(await alice.GetScreenAsync())}");
        await foreach (var screen in alice.WatchAsync())
        {
            Console.WriteLine($"watched: {Texts(screen)}");
            break;
        }
    }

    public Task<Reply> ExecuteAsync(Command command, CancellationToken cancellationToken = default) =>
        inner.ExecuteAsync(command with { Source = "quest" }, cancellationToken);

    public Task<Screen> GetScreenAsync(string player, DateTimeOffset? at = null, CancellationToken cancellationToken = default) =>
        inner.GetScreenAsync(player, at, cancellationToken);

    public IAsyncEnumerable<Screen> WatchAsync(string player, CancellationToken cancellationToken = default) =>
        inner.WatchAsync(player, cancellationToken);
}
