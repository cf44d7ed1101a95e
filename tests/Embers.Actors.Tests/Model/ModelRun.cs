using Akka.Actor;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;
using static Embers.Actors.Tests.RandomCommands;

namespace Embers.Actors.Tests;

/// <summary>
/// One seeded run of the engine beside the model, and the checks of the guarantees. <c>ModelRun.Turns.cs</c> has what happens.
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
    private readonly Dictionary<string, int> _feedAtErase = [];
    private readonly List<string> _heard = [];
    private readonly List<string> _story = [];
    private string _cursor;
    private int _prunedBefore;
    private int _fullest;

    public ModelRun(int seed, IActorRef sender, Func<Task<object>> receive)
    {
        _random = new Random(seed);
        _commands = new RandomCommands(_random, _model);
        _sender = sender;
        _receive = receive;
        _keyWindow = seed % 2 == 0 ? TimeSpan.FromDays(1) : TimeSpan.FromSeconds(10);
        _rig = new Rig($$"""
            embers.entities.snapshot-every = 4
            embers.limits.messages-showing = {{TickModel.MostShowing}}
            embers.retries.key-window = {{(int)_keyWindow.TotalSeconds}}s
            """);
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
    }

    /// <summary>The feed told each thing once, and every past screen is drawn again from what is on disk.</summary>
    public async Task CheckPastAsync()
    {
        Pass(300);
        _rig.Clock.SetUtcNow(Rig.Tick(_model.Now));
        await ReadFeedAsync();

        await _rig.Engine.DisposeAsync();
        using var log = EventLog.OpenForReading(_rig.Data);
        Assert.True(_fullest > 5);
        foreach (var ((player, tick), screen) in _past.Where(each => each.Key.Tick >= _prunedBefore))
        {
            // The first and the last millisecond of a tick show the same.
            var replayed = await log.ScreenAsync(player, Rig.Tick(tick + (tick % 2 * 0.98)), default);
            AssertSame(screen, Describe(replayed), $"{player} at tick {tick}");
        }
    }

    public ValueTask DisposeAsync() => _rig.DisposeAsync();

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
                    m.Text,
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

    private async Task CheckOutcomeAsync(Audience to, string id)
    {
        var target = to.ToString();
        var answer = await SendAsync(new GetOutcome(to, id));
        if (_model.StateOf(target, id) is { } state)
        {
            Assert.Equal(new Outcome(state), answer);
            return;
        }

        // Several logs may each have ended a message with this id in the same tick.
        var endings = _model.Feed.Skip(_feedAtErase.GetValueOrDefault(target))
            .Where(each => each.Target == target && each.Id == id).ToList();
        var last = endings.LastOrDefault();
        if (answer is Refused { Reason: RefusalReason.NotFound })
        {
            Assert.True(last is null || last.Tick < _prunedBefore, $"{last} is not found after {Story}");
            return;
        }

        var outcome = Assert.IsType<Outcome>(answer);
        var told = new Happening(
            $"{outcome.Ending}", target, null, id, outcome.Choice, (int)((outcome.At - Rig.Start).Value.TotalMilliseconds / 50));
        Assert.True(
            told.Tick == last?.Tick && endings.Exists(each => each with { Channel = null } == told),
            $"{outcome} for {last} after {Story}");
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
                return new Happening(
                    $"{each.Type}", target, each.Channel, each.Id, each.Choice ?? each.Finished?.ToString(), 0).ToString();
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
