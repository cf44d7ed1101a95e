using Akka.TestKit.Xunit2;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;

namespace Embers.Actors.Tests;

/// <summary>Random commands, clock jumps, passivations and restarts, through the real actors and a real log.</summary>
public sealed class ModelTests : TestKit
{
    private static readonly string[] Players = ["alice", "Zoë"];
    private static readonly Audience[] Targets =
    [
        .. Players.Select(Audience.Player),
        Audience.Player("alice"),
        Audience.Group("raid"),
        Audience.Everyone,
    ];
    private static readonly string[] Channels = ["intro", "quest:1", "hud"];
    private static readonly string[] MessageIds = ["a", "b", "c", "d"];

    private readonly TickModel _model = new();
    private readonly List<(Command Command, Reply Reply)> _accepted = [];
    private Random _random;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public async Task Every_screen_is_the_models_live_and_in_replay(int seed)
    {
        _random = new Random(seed);
        await using var rig = new Rig(
            "embers.entities.snapshot-every = 4, embers.retries.key-window = " + (seed % 2 == 0 ? "1d" : "1s"));
        var past = new Dictionary<(string Player, int Tick), string[]>();
        var viewer = new Viewer(rig.Engine, Players[0]);
        for (var turn = 0; turn < 400; turn++)
        {
            switch (_random.Next(100))
            {
                case < 20:
                    rig.Advance(Pass(_random.Next(8) == 0 ? 150 : 6));
                    break;
                case < 27 when rig.Awake is [_, ..] awake:
                    // The viewer asks a lost entity again only once a second, so it is replaced and not waited for.
                    await viewer.DisposeAsync();
                    rig.Passivate(Pick(awake));
                    viewer = new Viewer(rig.Engine, Players[0]);
                    break;
                case 27:
                    await rig.RestartAsync(Pass(40));
                    await viewer.DisposeAsync();
                    viewer = new Viewer(rig.Engine, Players[0]);
                    break;
                case < 33 when seed % 2 == 0 && _accepted.Count > 0:
                    var (command, first) = Pick(_accepted);
                    Assert.Equivalent(first, await SendAsync<Accepted>(rig, command), strict: true);
                    break;
                default:
                    await RunCommandAsync(rig, $"t{turn}");
                    break;
            }

            foreach (var player in Players)
            {
                Assert.Equal(_model.Screen($"player:{player}"), Describe(await SendAsync<Screen>(rig, new GetScreen(player))));
            }

            var expected = await rig.Engine.GetScreenAsync(Players[0]);
            await Wait.Until(
                () => viewer.Latest?.Messages.SequenceEqual(expected.Messages) == true,
                $"the viewer converges in turn {turn}");
        }

        Pass(300);
        await viewer.DisposeAsync();
        await rig.Engine.DisposeAsync();
        using var log = EventLog.OpenForReading(rig.Data);
        Assert.Contains(past.Values, screen => screen.Length > 5);
        foreach (var ((player, tick), screen) in past)
        {
            // The first and the last millisecond of a tick show the same.
            Assert.Equal(screen, Describe(await log.ScreenAsync(player, Rig.Tick(tick + (tick % 2 * 0.98)), default)));
        }

        int Pass(int most)
        {
            var ticks = _random.Next(1, most + 1);
            for (var i = 0; i < ticks; i++, _model.Tick())
            {
                Array.ForEach(Players, player => past[(player, _model.Now)] = _model.Screen($"player:{player}"));
            }

            return ticks;
        }
    }

    private static string[] Describe(Screen screen)
    {
        Assert.Equal(screen.Messages.OrderBy(message => message.OpenedAt), screen.Messages);
        return
        [
            .. screen
                .Messages.Select(m =>
                    TickModel.Describe(
                        m.Group is null ? $"player:{screen.Player}" : $"group:{m.Group}",
                        m.Channel,
                        m.Id,
                        m.Text,
                        Ticks(m.OpenedAt).Value,
                        Ticks(m.ExpiresAt)))
                .Order(StringComparer.Ordinal),
        ];

        static double? Ticks(DateTimeOffset? instant) => (instant - Rig.Start)?.TotalMilliseconds / 50;
    }

    private async Task RunCommandAsync(Rig rig, string text)
    {
        var to = Pick(Targets);
        var id = Pick(MessageIds);
        var ticks = SomeTicks();
        var channel = Pick(Channels);
        var player = Pick(Players);
        var target = to.ToString();
        var someChannel = _random.Next(3) == 0 ? null : channel;
        var isFound = true;
        Command command;
        switch (_random.Next(20))
        {
            case < 4:
                _model.Open(target, id, text, ticks);
                command = new OpenMessage(to, Rig.Say(text, ticks), id);
                break;
            case < 7:
                isFound = _model.Update(target, id, text, ticks);
                command = new UpdateMessage(to, id, Rig.Say(text, ticks));
                break;
            case < 10:
                isFound = _model.Close(target, id);
                command = new CloseMessage(to, id);
                break;
            case < 15:
                var steps = Enumerable
                    .Range(0, _random.Next(1, 5))
                    .Select(step =>
                        MessageIds
                            .OrderBy(_ => _random.Next())
                            .Take(_random.Next(1, 4))
                            .Select(m => (m, $"{text}.{step}", SomeTicks()))
                            .ToArray())
                    .ToList();
                _model.Queue(target, channel, steps);
                command = new EnqueueSteps(
                    to,
                    channel,
                    [
                        .. steps.Select(step =>
                            System.Collections.Immutable.ImmutableArray.CreateRange(
                                step.Select(m => new QueuedMessage(Rig.Say(m.Item2, m.Item3), m.m)))),
                    ]);
                break;
            case 15:
                _model.CloseAll(target);
                command = new CloseAllMessages(to);
                break;
            case 16 or 17:
                var stop = _random.Next(2) == 0;
                _model.Clear(target, someChannel, stop);
                command = stop ? new StopQueue(to, someChannel) : new ClearQueue(to, someChannel);
                break;
            default:
                var join = _random.Next(3) > 0;
                _model.SetMember($"player:{player}", "group:raid", join);
                command = join ? new JoinGroup(player, "raid") : new LeaveGroup(player, "raid");
                break;
        }

        command = command with { Key = text };
        if (isFound)
        {
            _accepted.Add((command, await SendAsync<Accepted>(rig, command)));
        }
        else
        {
            Assert.Equal(RefusalReason.NotFound, (await SendAsync<Refused>(rig, command)).Reason);
        }
    }

    private async Task<T> SendAsync<T>(Rig rig, object message)
    {
        rig.Engine.Gateway.Tell(message, TestActor);
        return await ExpectMsgAsync<T>(Wait.Limit);
    }

    private int? SomeTicks() => _random.Next(6) == 0 ? null : _random.Next(1, 30);

    private T Pick<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];
}
