using Embers.Actors;
using Embers.Testing;
using Embers.Text;

namespace Embers.Host.Tests;

/// <summary>
/// What every <see cref="IEmbers"/> does, with default settings. The engine may be shared and runs on the real clock, so each
/// test has ids of its own, its messages last for hours, and it looks at later instants instead of waiting for them.
/// </summary>
public abstract partial class BehaviourSuite
{
    private const int Hour = 20 * 3600;

    private readonly string _suffix = Guid.NewGuid().ToString("N");

    /// <summary>Where commands go in.</summary>
    protected abstract IEmbers Sender { get; }

    /// <summary>Where screens are read and watched: the same engine, perhaps by another way in.</summary>
    protected abstract IEmbers Watcher { get; }

    private PlayerHandle Alice => Sender.Player(Id("alice"));

    [Fact]
    public async Task A_message_arrives_whole_under_a_new_id()
    {
        var message = Message.FromMarkup("<wave a=2><b>Hi</b>, {name}!<nonsense>", Hour, ("name", "<i>Zoë"));

        var id = (await Alice.SendAsync(message)).EnsureAccepted().Id;

        var shown = Assert.Single((await ScreenAsync()).Messages);
        Assert.Equal(new ScreenMessage(id, message, shown.OpenedAt, shown.OpenedAt.AddHours(1)), shown);
    }

    [Fact]
    public async Task A_message_shows_from_its_opening_until_the_instant_that_its_duration_ends()
    {
        await Do(Alice.SendAsync(Say("brief", Hour)), Alice.SendAsync(Say("lasting")));
        var opened = (await ScreenAsync()).Messages[0].OpenedAt;

        Assert.Equal("", await ShownAsync(opened.AddMilliseconds(-1)));
        Assert.Equal("brief lasting", await ShownAsync(opened.AddHours(1).AddMilliseconds(-1)));
        Assert.Equal("lasting", await ShownAsync(opened.AddHours(1).ToOffset(TimeSpan.FromHours(2))));
    }

    [Fact]
    public async Task Opening_under_an_id_that_is_showing_replaces_it()
    {
        await Do(Alice.SendAsync("a", Say("old")), Alice.SendAsync("A", Say("other")), Alice.SendAsync("a", Say("new")));

        Assert.Equal(["new", "other"], (await ScreenAsync()).Messages.Select(message => message.Text).Order());
    }

    [Fact]
    public async Task An_update_keeps_the_opening_and_starts_the_duration_again()
    {
        await Do(Alice.SendAsync("a", Say("old", Hour)));
        var opened = await InstantAsync();

        Assert.Equal("a", (await Alice.UpdateAsync("a", Say("new", Hour))).EnsureAccepted().Id);

        var shown = Assert.Single((await ScreenAsync()).Messages);
        Assert.Equal(("new", shown.RevealedFrom.AddHours(1)), (shown.Text, shown.ExpiresAt));
        Assert.True(shown.OpenedAt <= opened && opened < shown.RevealedFrom);
    }

    [Fact]
    public async Task Closing_removes_one_message_and_closing_all_the_rest()
    {
        await Do(
            Alice.SendAsync("a", Say("a")),
            Alice.SendAsync("b", Say("b")),
            Alice
                .Channel("c")
                .EnqueueAsync([
                    [Say("c", Hour)],
                ]));

        Assert.Equal("a", (await Alice.CloseAsync("a")).EnsureAccepted().Id);
        Assert.Equal("b c", await ShownAsync());

        await Do(Alice.CloseAllAsync());
        Assert.Equal("", await ShownAsync());
    }

    [Fact]
    public async Task An_id_that_is_not_showing_is_not_found()
    {
        AssertRefused(RefusalReason.NotFound, "ghost", await Alice.UpdateAsync("ghost", Say("boo")));
        AssertRefused(RefusalReason.NotFound, "ghost", await Alice.CloseAsync("ghost"));
    }

    [Fact]
    public async Task A_repeat_with_the_same_key_gets_the_first_reply_and_changes_nothing()
    {
        var command = new OpenMessage(Alice.Audience, Say("once")) { Key = "clé 100%" };

        var first = await Sender.ExecuteAsync(command);
        var second = await Watcher.ExecuteAsync(command);

        Assert.Equal((first.EnsureAccepted().Id, "clé 100%"), (second.EnsureAccepted().Id, second.Key));
        Assert.Equal("once", await ShownAsync());
    }

    [Fact]
    public async Task Commands_that_are_not_awaited_take_effect_in_order()
    {
        var texts = Enumerable.Range(0, 40).Select(number => $"m{number}").ToArray();

        await Do([.. texts.Select(text => Alice.SendAsync(Say(text)))]);

        Assert.Equal(string.Join(' ', texts), await ShownAsync());
    }

    [Theory]
    [InlineData("Zoë 🔥")]
    [InlineData(" Sir Bob ")]
    [InlineData("quest:1?a=b&c#d")]
    [InlineData("100%+a%2Fb%41")]
    [InlineData(@"..\{x};.")]
    public async Task Any_ordinary_text_is_an_id(string id)
    {
        var player = Sender.Player(Id(id));
        var group = Sender.Group(Id(id));

        await Do(player.JoinAsync(Id(id)), group.Channel(id).EnqueueAsync([[new(Say("now", Hour), id)], [Say("later", Hour)]]));
        await Do(group.Channel(id).ClearAsync());

        var screen = await Watcher.GetScreenAsync(Id(id));
        Assert.Equal(
            (Id(id), id, Id(id), id),
            screen.Messages.Select(shown => (screen.Player, shown.Id, shown.Group, shown.Channel)).Single());
        Assert.Empty((await Watcher.GetScreenAsync(Id(id), screen.At.AddHours(1))).Messages);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("a/b", "'/'")]
    [InlineData("..", "dots")]
    [InlineData("a\nb", "U+000A")]
    public async Task A_malformed_id_is_refused_wherever_it_is_used(string id, string cause)
    {
        await Do(Alice.SendAsync(Say("stays")));

        Reply[] replies =
        [
            await Sender.Player(id).SendAsync(Say("x")),
            await Sender.Group(id).CloseAllAsync(),
            await Alice.SendAsync(id, Say("x")),
            await Alice.CloseAsync(id), await Alice.Channel(id).ClearAsync(), await Alice.JoinAsync(id),
            (await Assert.ThrowsAsync<RefusedException>(() => Watcher.GetScreenAsync(id))).Refusal,
            (await Assert.ThrowsAsync<RefusedException>(async () => await Watcher.WatchAsync(id).FirstAsync())).Refusal,
        ];

        Assert.All(replies, reply => AssertRefused(RefusalReason.Invalid, cause, reply));
        Assert.Equal("stays", await ShownAsync());
    }

    [Fact]
    public async Task A_command_past_a_limit_is_refused_by_the_limits_name()
    {
        await Do([.. Enumerable.Range(0, 64).Select(number => Alice.JoinAsync(Id($"group{number}")))]);

        AssertRefused(RefusalReason.LimitReached, "embers.limits.groups", await Alice.JoinAsync(Id("more")));
        AssertRefused(
            RefusalReason.TooLarge, "embers.limits.request-size",
            await Alice.Channel("c").EnqueueAsync(Enumerable.Repeat<QueuedMessage[]>([Say(new string('x', 60_000), Hour)], 20)));
    }

    [Fact]
    public async Task A_viewer_gets_the_whole_screen_and_then_each_change()
    {
        await Do(Alice.SendAsync("a", Say("<wave>first", Hour)));
        await using var viewer = Watch("alice");
        Assert.Equal((await ScreenAsync()).Messages.ToArray(), (await viewer.SeesAsync(Say("<wave>first").PlainText)).Messages);

        await Do(Alice.UpdateAsync("a", Say("second")), Alice.SendAsync(Say("third")));
        Assert.Equal((await ScreenAsync()).Messages.ToArray(), (await viewer.SeesAsync("second third")).Messages);

        await Do(Alice.CloseAllAsync(), Alice.Channel("c").EnqueueAsync([[Say("passing", 1)], [Say("next", Hour)]]));
        await viewer.SeesAsync("next");
    }

    [Fact]
    public async Task A_cancelled_call_throws_and_sends_nothing()
    {
        var cancelled = new CancellationToken(canceled: true);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Alice.SendAsync(Say("never"), cancelled));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Watcher.GetScreenAsync(Id("alice"), null, cancelled));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
            await Watcher.WatchAsync(Id("alice"), cancelled).FirstAsync());
        Assert.Equal("", await ShownAsync());
    }

    private static Message Say(string markup, Duration? duration = null) => Message.FromMarkup(markup, duration);

    private static async Task Do(params Task<Reply>[] commands) =>
        Array.ForEach(await Task.WhenAll(commands), reply => reply.EnsureAccepted());

    private static void AssertRefused(RefusalReason reason, string cause, Reply reply)
    {
        var refusal = Assert.IsType<Refused>(reply);
        Assert.Equal(reason, refusal.Reason);
        Assert.Contains(cause, refusal.Detail);
    }

    private string Id(string name) => $"{_suffix}{name}";

    private ScreenWatch Watch(string player) => new(Watcher, Id(player));

    private Task<Screen> ScreenAsync(DateTimeOffset? at = null, string player = "alice") =>
        Watcher.GetScreenAsync(Id(player), at);

    private async Task<string> ShownAsync(DateTimeOffset? at = null, string player = "alice") =>
        ScreenWatch.Texts(await ScreenAsync(at, player));

    /// <summary>An instant after everything so far, and before everything to come.</summary>
    private async Task<DateTimeOffset> InstantAsync()
    {
        var now = (await ScreenAsync()).At;
        await Wait.Until(async () => (await ScreenAsync()).At > now);
        return now;
    }
}
