using Akka.Actor;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using static Embers.Actors.Tests.RandomCommands;

namespace Embers.Actors.Tests;

/// <summary>
/// One seeded run of the engine beside the model, and the checks of the guarantees. The other parts have what happens.
/// </summary>
internal sealed partial class ModelRun : IAsyncDisposable
{
    private readonly TickModel _model = new();
    private readonly Random _random;
    private readonly RandomCommands _commands;
    private readonly Rig _rig;
    private readonly IActorRef _sender;
    private readonly Func<Task<object>> _receive;
    private readonly TimeSpan _keyWindow;
    private readonly List<(Command Command, Reply Reply, int Tick)> _accepted = [];
    private readonly Dictionary<(string Player, int Tick), string[]> _past = [];
    private readonly HashSet<string> _ended = [];
    private readonly SkippingTimers _timers = new();
    private readonly List<string> _heard = [];
    private readonly List<string> _story = [];
    private string _cursor;
    private int _prunedBefore;
    private int _fullest;
    private int _storiesChecked;

    public ModelRun(int seed, IActorRef sender, Func<Task<object>> receive)
    {
        _random = new Random(seed);
        _commands = new RandomCommands(_random, _model);
        _sender = sender;
        _receive = receive;
        _keyWindow = seed % 2 == 0 ? TimeSpan.FromDays(1) : TimeSpan.FromSeconds(10);
        _rig = new Rig(
            $$"""
            embers.entities.snapshot-every = 4
            embers.limits.messages-showing = {{TickModel.MostShowing}}
            embers.retries.key-window = {{(int)_keyWindow.TotalSeconds}}s
            """,
            timers: _timers.Clock);
    }

    /// <summary>Every screen is the model's, its text is as it was typed, the viewer converges, and outcomes are right.</summary>
    public async Task CheckPresentAsync()
    {
        await SettleAsync();
        foreach (var player in Players)
        {
            AssertSame(_model.Screen($"player:{player}"), Describe((Screen)await SendAsync(new GetScreen(player))), player);
        }

        var expected = await _rig.Engine.GetScreenAsync(Players[0]);
        await Wait.Until(
            () => Latest()?.Messages.SequenceEqual(expected.Messages) == true, $"the viewer converges after {Story}");
        await CheckOutcomeAsync(_commands.Pick(Targets), _commands.Pick(MessageIds));
        if (_model.Sent.Count > 0)
        {
            await CheckSendingAsync(_commands.Pick(_model.Sent));
        }
    }

    /// <summary>The feed told each thing once, and every past screen is drawn again from what is on disk.</summary>
    public async Task CheckPastAsync()
    {
        Pass(300);
        _rig.Clock.SetUtcNow(Rig.Tick(_model.Now));
        await ReadFeedAsync();

        await _rig.Engine.DisposeAsync();
        using var log = EventLog.OpenForReading(_rig.Data);
        Assert.True(_fullest > 5 && _storiesChecked > 20);
        foreach (var ((player, tick), screen) in _past.Where(each => each.Key.Tick >= _prunedBefore))
        {
            // The first and the last millisecond of a tick show the same.
            var replayed = await log.ScreenAsync(player, Rig.Tick(tick + (tick % 2 * 0.98)), default);
            AssertSame(screen, Describe(replayed), $"{player} at tick {tick}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _rig.DisposeAsync();
        _timers.Dispose();
    }

    private string Story => string.Join('\n', _story.TakeLast(120));

    private static string[] Describe(Screen screen)
    {
        Assert.Equal(screen.Messages.OrderBy(message => message.OpenedAt), screen.Messages);
        return
        [
            .. screen.Messages
                .Select(m => TickModel.Describe(
                    m.Group is null ? $"player:{screen.Player}" : $"group:{m.Group}",
                    m.Channel,
                    m.Id,
                    m.Text + (m.Votes is { } votes ? $" {string.Join(',', votes.Counts)} {votes.OwnChoice}" : ""),
                    Ticks(m.OpenedAt).Value,
                    Ticks(m.ExpiresAt),
                    m.RevealCompletedAt is not null))
                .Order(StringComparer.Ordinal),
        ];

        static double? Ticks(DateTimeOffset? instant) => (instant - Rig.Start)?.TotalMilliseconds / 50;
    }

    private void AssertSame(IEnumerable<string> expected, IEnumerable<string> actual, string what)
    {
        var missing = expected.ToList();
        var extra = actual.Where(line => !missing.Remove(line)).ToList();
        Assert.True(
            missing.Count + extra.Count == 0,
            $"For {what}, missing:\n{string.Join('\n', missing)}\nextra:\n{string.Join('\n', extra)}\nafter:\n{Story}");
    }

    /// <summary>Has every entity write what is due, reads the feed on in small pages, and checks what it has told.</summary>
    private async Task ReadFeedAsync()
    {
        var logs = Targets.Distinct().SelectMany(to => Channels.Prepend(null).Select(channel => new EntityId(to, channel)));
        await Task.WhenAll(logs.Select(_rig.WakeAsync));
        FeedPage page;
        do
        {
            page = await _rig.Engine.ReadFeedAsync(new FeedQuery { After = _cursor, Limit = Random.Shared.Next(1, 40) });
            _cursor = page.Next;
            var events = page.Events.Where(each => each.Type is not (FeedEventType.SessionStarted or FeedEventType.SessionEnded));
            _heard.AddRange(events.Select(each =>
            {
                var target = each.Group is null ? $"player:{each.Player}" : $"group:{each.Group}";
                var isEnding = each is { Id: not null, Type: not (FeedEventType.Shown or FeedEventType.Voted) };
                Assert.True(!isEnding || _ended.Add(each.Sending), $"{each} is a second ending after {Story}");
                var detail = each.Choice ?? each.Finished?.ToString();
                return $"{each.Type} {target} {each.Channel} {each.Id} {detail} {each.Sending} {each.Label}";
            }));
        }
        while (!page.Events.IsEmpty);

        AssertSame(_model.Feed.Select(each => each.ToString()).Order(), _heard.Order(), "the feed");
    }

    /// <summary>Sends as a game's actor does, trying again while the answer is that the entity is unavailable.</summary>
    private async Task<object> SendAsync(object message)
    {
        for (var attempt = 0; ; attempt++)
        {
            var answer = await SendOnceAsync(message);
            if (answer is not Refused { IsTransient: true } || attempt == 5)
            {
                return answer;
            }
        }
    }

    private Task<object> SendOnceAsync(object message)
    {
        _rig.Engine.Gateway.Tell(message, _sender);
        return _receive();
    }
}
