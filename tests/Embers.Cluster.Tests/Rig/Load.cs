using System.Collections.Concurrent;
using System.Diagnostics;
using Embers.Actors;
using Embers.Host.Tests;
using Embers.Persistence;
using Embers.Testing;
using Embers.Text;

namespace Embers.Cluster.Tests;

/// <summary>
/// Senders that never stop, a viewer on each node, a long queue, and the checker that holds the log to what the senders were
/// told.
/// </summary>
internal sealed class Load(TestCluster cluster) : IAsyncDisposable
{
    public const string Story = "player/reader/story";

    private const int Players = 24;
    private static readonly TimeSpan StepLength = TimeSpan.FromSeconds(4);

    private readonly CancellationTokenSource _stop = new();
    private readonly int[] _acknowledged = new int[Players];
    private readonly ConcurrentQueue<TimeSpan> _waits = [];
    private readonly Dictionary<ClusterNode, ScreenWatch> _viewers = [];
    private readonly FeedFollower[] _readers = [new(cluster, pageSize: 37), new(cluster, pageSize: 500)];
    private Task _sending = Task.CompletedTask;
    private int _round;
    private int _givenUp;
    private int _lateCommits;

    public async Task StartAsync()
    {
        var steps = Enumerable.Range(0, 1000).Select(step => new QueuedMessage[] { Message.FromMarkup($"{step}", StepLength) });
        await SendAsync(
            new EnqueueSteps(
                Audience.Player("reader"),
                "story",
                [.. steps.Select(step => System.Collections.Immutable.ImmutableArray.Create(step))]));
        Array.ForEach(cluster.Nodes, node => _viewers[node] = new(node.Embers, "reader"));
        Array.ForEach(_readers, reader => reader.Start());
        _sending = Task.WhenAll(Enumerable.Range(0, Players).Select(player => Task.Run(() => SendForeverAsync(player))));
        await ConvergeAsync();
    }

    /// <summary>
    /// Waits until every sender is being answered and every viewer has a new broadcast and the queue's present step. Gives the
    /// longest that any send has taken since the last call, and how many took longer than the C# API goes on trying.
    /// </summary>
    public async Task<(TimeSpan Longest, int Failed)> ConvergeAsync()
    {
        var before = _acknowledged.ToArray();
        var mark = $"round {++_round}";
        await Wait.Until(() => _sending.IsCompleted || _acknowledged.Zip(before).All(counts => counts.Item1 > counts.Item2 + 1));
        await (_sending.IsCompleted ? _sending : SendAsync(new OpenMessage(Audience.Everyone, Message.FromMarkup(mark), "mark")));
        foreach (var node in cluster.Up)
        {
            await Wait.Until(() => _viewers[node].All is [.., var screen] && screen.Messages.Any(shown => shown.Text == mark)
                && screen.Messages.Any(shown => shown.Channel == "story" && shown.ExpiresAt > DateTimeOffset.UtcNow));
        }

        var longest = _waits.DefaultIfEmpty().Max();
        _waits.Clear();
        return (longest, Interlocked.Exchange(ref _givenUp, 0));
    }

    /// <summary>
    /// Writes an event as a node would, and commits it only after a while, during which the senders must go on.
    /// </summary>
    public async Task CommitLateAsync(TimeSpan delay)
    {
        using var database = Database.OpenForUpkeep("", cluster.Connection);
        await database.WriteAsync(async connection =>
        {
            await connection.ExecuteAsync($"""
                SELECT set_config('application_name', '{PostgresSchema.WriterPrefix}' || min(id), true) FROM embers_members
                """);
            var now = Schedule.Instant(DateTimeOffset.UtcNow);
            var opened = new MessageOpened("slow", Message.FromMarkup("x"), null) { At = now };
            await database.InsertAsync(connection, "player/slow", _lateCommits + 1, EncodedEvent.Of(opened));
            await connection.ExecuteAsync("SET LOCAL idle_in_transaction_session_timeout = 0");
            var before = Array.ConvertAll(_readers, reader => reader.Count);
            await Task.Delay(delay);
            await Wait.Until(() => _readers.Index().All(reader => reader.Item.Count > before[reader.Index] + Players));
            return true;
        });
        _lateCommits++;
    }

    /// <summary>
    /// Stops the senders. Each one's messages must be in the log once and in order, and the queue must have kept its schedule.
    /// </summary>
    public async Task<int> CheckAsync()
    {
        await _stop.CancelAsync();
        await _sending;
        using var log = ReplayLog.OpenPostgres(cluster.Connection);
        for (var player = 0; player < Players; player++)
        {
            var events = await log.EventsAsync($"p{player}").Where(each => each.Group is null && each.IsWritten).ToListAsync();
            var sent = events
                .Where(each => each.Type is ReplayEventType.MessageOpened or ReplayEventType.StepsQueued)
                .Select(each => each.Messages.Single().Text);
            Assert.Equal(Enumerable.Range(0, _acknowledged[player]).Select(number => $"{number}"), sent);
            Assert.All(events.GroupBy(each => each.Source), own =>
                Assert.Equal(own.Select(each => each.At).Order(), own.OrderBy(each => each.Sequence).Select(each => each.At)));
            if (player % 2 == 0)
            {
                Assert.Contains((await cluster.Up[0].Embers.GetScreenAsync($"p{player}")).Messages, shown =>
                    shown.Text == $"{_acknowledged[player] - 1}");
            }
        }

        var starts = await log.EventsAsync("reader").Where(each => each.Type == ReplayEventType.StepStarted).ToListAsync();
        Assert.True(starts.Count(each => each.IsWritten) > 1);
        Assert.All(starts.Index(), step => Assert.Equal(
            ($"{step.Index}", starts[0].At + (step.Index * StepLength)),
            (step.Item.Messages[0].Text, step.Item.At)));
        Assert.All(
            _viewers
                .Values.SelectMany(viewer => viewer.All)
                .SelectMany(screen => screen.Messages)
                .Where(shown => shown.Channel == "story"),
            shown => Assert.Equal($"{(shown.OpenedAt - starts[0].At) / StepLength}", shown.Text));
        await CheckFeedAsync();
        await cluster.VerifyAsync();
        return _acknowledged.Sum();
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        foreach (var viewer in _viewers.Values)
        {
            await viewer.DisposeAsync();
        }

        foreach (var reader in _readers)
        {
            await reader.DisposeAsync();
        }

        _stop.Dispose();
    }

    /// <summary>
    /// Each reader, through all the faults, must have been given just what the feed gives when it is read afresh.
    /// </summary>
    private async Task CheckFeedAsync()
    {
        await SendAsync(new EnqueueSteps(Audience.Player("late"), "end", [[Message.FromMarkup("The end")]]));
        await using var afresh = new FeedFollower(cluster, pageSize: 1000);
        afresh.Start();
        var expected = await afresh.ReadAsync(until: AllHaveShown);
        foreach (var reader in _readers)
        {
            var heard = await reader.ReadAsync(until: AllHaveShown);
            foreach (var player in Enumerable.Range(0, Players))
            {
                Assert.Equal(Shown(expected, player), Shown(heard, player));
                Assert.Equal(_acknowledged[player], Shown(heard, player).Count);
            }

            Assert.Equal(_lateCommits, heard.Count(each => each is { Player: "slow", Type: FeedEventType.Shown }));
        }

        bool AllHaveShown(FeedEvent[] events) => events.Any(each => each.Player == "late")
            && Enumerable.Range(0, Players).All(player => Shown(events, player).Count >= _acknowledged[player]);

        static List<(string, DateTimeOffset)> Shown(FeedEvent[] events, int player) =>
            [.. events.Where(each => each.Player == $"p{player}").Select(each => (each.Id, each.At))];
    }

    // Half the players get direct messages, and half get steps on a channel.
    private async Task SendForeverAsync(int player)
    {
        for (var to = Audience.Player($"p{player}"); !_stop.IsCancellationRequested; await Task.Delay(100))
        {
            var text = $"{_acknowledged[player]}";
            await SendAsync(
                player % 2 == 0
                    ? new OpenMessage(to, Message.FromMarkup(text), "hud")
                    : new EnqueueSteps(to, "talk", [[Message.FromMarkup(text, 1)]]));
            _acknowledged[player]++;
        }
    }

    /// <summary>As a game server behind a load balancer: the same key goes to one node after another until one accepts it.</summary>
    public async Task SendAsync(Command command)
    {
        var keyed = command with { Key = Guid.NewGuid().ToString("N") };
        var waited = Stopwatch.StartNew();
        for (var turn = keyed.Key[0]; ; turn++)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(5));
            var nodes = cluster.Up is [_, ..] up ? up : cluster.Nodes;
            var attempt = nodes[turn % nodes.Length].Embers.ExecuteAsync(keyed, patience.Token);
            await ((Task)attempt).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!attempt.IsCanceled && await attempt is var reply and not Refused { IsTransient: true })
            {
                reply.EnsureAccepted();
                _waits.Enqueue(waited.Elapsed);
                Interlocked.Add(ref _givenUp, waited.Elapsed > TimeSpan.FromSeconds(30) ? 1 : 0);
                return;
            }

            Assert.True(waited.Elapsed < Wait.Limit, $"{command.To} is never answered.");
            await Task.Delay(100);
        }
    }
}
