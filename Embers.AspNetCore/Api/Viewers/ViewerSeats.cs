using System.Data.Common;
using System.Threading.RateLimiting;
using Embers.Persistence;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>
/// The viewers' sockets on this node. It holds them to their limits, and closes those whose tokens have been ended.
/// </summary>
internal sealed class ViewerSeats(ServerSettings settings, TokenGenerations generations) : BackgroundService
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(1);

    private readonly ViewerLimits _limits = settings.Viewers;

    // By the hash of the player's id, as the database names those whose tokens were ended.
    private readonly Dictionary<string, PlayerSeats> _players = [];
    private int _taken;
    private long _endingsSeen;

    /// <summary>Rises whenever seated viewers have been told of ended tokens.</summary>
    public long EndingsSeen => Volatile.Read(ref _endingsSeen);

    /// <summary>Gives a seat, or else the limit that forbids it.</summary>
    public (Seat? Seat, string Cause) Take(ViewerGrant grant)
    {
        var hash = TokenGenerations.HashOf(grant.Player);
        lock (_players)
        {
            if (_taken >= _limits.PerNode)
            {
                return (null, $"This node has {_limits.PerNode} viewers (embers.server.viewers-per-node).");
            }

            if (!_players.TryGetValue(hash, out var player))
            {
                var perMinute = _limits.ConnectionsPerMinute;
                player = new PlayerSeats(TokenBuckets.Create(perMinute, TimeSpan.FromMinutes(1), burst: perMinute));
                _players[hash] = player;
            }

            if (player.Seats.Count >= _limits.PerPlayer)
            {
                return (null, $"This player has {_limits.PerPlayer} viewers (embers.server.viewers-per-player).");
            }

            if (!player.Connections.TryTake())
            {
                return (null, "This player connects too often (embers.server.viewer-connections-per-minute).");
            }

            var seat = new Seat(grant, seat => Leave(player, seat));
            player.Seats.Add(seat);
            _taken++;
            return (seat, "");
        }
    }

    /// <summary>
    /// Ends a player's tokens. Their sockets on this node are told at once, and those on others within seconds.
    /// </summary>
    public async Task EndTokensAsync(string player)
    {
        await generations.EndAsync(player);
        Close(new() { [TokenGenerations.HashOf(player)] = await generations.OfAsync(player, CancellationToken.None) });
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var seen = 0L;
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                var endings = await generations.AfterAsync(seen, stoppingToken);
                Close(endings);
                seen = endings.Values.Append(seen).Max();
            }
            catch (Exception e) when (e is DbException or EmbersException or TimeoutException or OperationCanceledException)
            {
                // After a failover, generations that were seen here may be given out again.
                seen = 0;
            }

            ForgetIdlePlayers();
            await Task.Delay(LookEvery, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private void Close(Dictionary<string, long> endings)
    {
        lock (_players)
        {
            _endingsSeen += endings.Count;
            foreach (var (hash, generation) in endings)
            {
                _players.GetValueOrDefault(hash)?.Seats.FindAll(seat => seat.Grant.Generation < generation)
                    .ForEach(seat => seat.End(SocketEnding.Token(TokenCheck.Ended)));
            }
        }
    }

    private void Leave(PlayerSeats player, Seat seat)
    {
        lock (_players)
        {
            player.Seats.Remove(seat);
            _taken--;
        }
    }

    private void ForgetIdlePlayers()
    {
        lock (_players)
        {
            foreach (var (hash, player) in _players)
            {
                if (player.Seats.Count == 0 && player.Connections.IsFull())
                {
                    _players.Remove(hash);
                    player.Connections.Dispose();
                }
            }
        }
    }

    private sealed record PlayerSeats(TokenBucketRateLimiter Connections)
    {
        public List<Seat> Seats { get; } = new(1);
    }
}

/// <summary>One socket's place on this node, and the way to end that socket.</summary>
internal sealed class Seat(ViewerGrant grant, Action<Seat> leave) : IDisposable
{
    private readonly TaskCompletionSource<SocketEnding> _ending = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>What the newest token that the viewer has shown grants.</summary>
    public ViewerGrant Grant { get; set; } = grant;

    public Task<SocketEnding> Ending => _ending.Task;

    /// <summary>The first ending is the one that counts.</summary>
    public void End(SocketEnding ending) => _ending.TrySetResult(ending);

    public void Dispose() => leave(this);
}
