using System.Collections.Concurrent;
using System.Globalization;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// Carries requests to other nodes, and their answers back, many to a message: Akka.Remote spends more on a message than an
/// audience does on a command. It only guesses where a shard is. The node that gets a request hands it to sharding, which passes it
/// on if the guess was wrong.
/// </summary>
internal sealed class Relay(Node node, IMessageExtractor extractor)
{
    private readonly Outbox?[] _homes = new Outbox?[ClusterSetup.Shards];
    private readonly ConcurrentDictionary<long, TaskCompletionSource<object>> _asked = new();
    private long _lastTicket;

    /// <inheritdoc cref="AskOnce"/>
    public Task<object> AskAsync(IRequest request, CancellationToken cancellationToken)
    {
        var shard = int.Parse(extractor.ShardId(new EntityId(request.To).ToString()), CultureInfo.InvariantCulture);
        return Volatile.Read(ref _homes[shard]) is { } home
            ? AskAsync(home, request, cancellationToken)
            : node.AskRegionAsync(request, cancellationToken);
    }

    public void Start(ActorSystem system, string role) =>
        system.ActorOf(Props.Create(() => new RelayActor(this, node, role)), RelayActor.Name);

    private async Task<object> AskAsync(Outbox home, IRequest request, CancellationToken cancellationToken)
    {
        var ticket = Interlocked.Increment(ref _lastTicket);
        var answer = new TaskCompletionSource<object>(TaskCreationOptions.RunContinuationsAsynchronously);
        _asked[ticket] = answer;
        try
        {
            home.Add(new Slip(ticket, request));
            var patience = node.Settings.Retries.AttemptTimeout;
            return await answer.Task.WaitAsync(patience, node.Timers, cancellationToken).ConfigureAwait(false);
        }
        catch (TimeoutException)
        {
            return Refusals.NoAnswer(request.To);
        }
        finally
        {
            _asked.TryRemove(ticket, out _);
        }
    }

    /// <summary>Tells the other nodes which shards are here, learns theirs, and opens the parcels that they send.</summary>
    private sealed class RelayActor(Relay relay, Node node, string role) : UntypedActor, IWithTimers
    {
        public const string Name = "embers-relay";

        private static readonly TimeSpan AnnounceEvery = TimeSpan.FromSeconds(1);

        private readonly Cluster _cluster = Cluster.Get(Context.System);
        private readonly Dictionary<Address, Outbox> _outboxes = [];

        public ITimerScheduler Timers { get; set; } = null!;

        protected override void PreStart()
        {
            _cluster.Subscribe(
                Self,
                ClusterEvent.InitialStateAsEvents,
                typeof(ClusterEvent.IMemberEvent),
                typeof(ClusterEvent.UnreachableMember));
            Timers.StartPeriodicTimer(Name, AnnounceEvery, AnnounceEvery);
        }

        protected override void PostStop() => Array.Clear(relay._homes);

        protected override void OnReceive(object message)
        {
            switch (message)
            {
                case Parcel parcel:
                    Array.ForEach(parcel.Slips, Open);
                    break;
                case ShardsHeld held when Peers().Contains(Sender.Path.Address):
                    SetHomes(OutboxTo(Sender), held.Shards);
                    break;
                case TimeSpan:
                    Announce();
                    break;
                case ClusterEvent.IMemberEvent { Member: { Status: not MemberStatus.Up } member }:
                    Forget(member.Address);
                    break;
                case ClusterEvent.UnreachableMember silent:
                    Forget(silent.Member.Address);
                    break;
            }
        }

        private void Open(Slip slip)
        {
            if (slip.Message is IRequest request)
            {
                _ = AnswerAsync(slip.Ticket, request, OutboxTo(Sender));
            }
            else if (relay._asked.TryGetValue(slip.Ticket, out var asker))
            {
                asker.TrySetResult(slip.Message);
            }
        }

        private async Task AnswerAsync(long ticket, IRequest request, Outbox back) =>
            back.Add(new Slip(ticket, await node.AskRegionAsync(request, CancellationToken.None).ConfigureAwait(false)));

        private IEnumerable<Address> Peers()
        {
            var state = _cluster.State;
            return state.Members.Except(state.Unreachable)
                .Where(member => member.Status == MemberStatus.Up && member.HasRole(role))
                .Select(member => member.Address)
                .Where(address => address != _cluster.SelfAddress);
        }

        private void Announce()
        {
            if (_cluster.SelfMember.Status != MemberStatus.Up)
            {
                return;
            }

            // A region's children are its shards, each named by its number.
            int[] shards =
            [
                .. ((ActorRefWithCell)node.Region).Children
                    .Select(child => int.TryParse(child.Path.Name, CultureInfo.InvariantCulture, out var shard) ? shard : -1)
                    .Where(shard => shard >= 0),
            ];
            Array.ForEach(shards, shard => relay._homes[shard] = null);
            foreach (var peer in Peers())
            {
                Context.ActorSelection(new RootActorPath(peer) / "user" / Name).Tell(new ShardsHeld(shards));
            }
        }

        private Outbox OutboxTo(IActorRef peer)
        {
            if (!_outboxes.TryGetValue(peer.Path.Address, out var outbox) || !outbox.Peer.Equals(peer))
            {
                Forget(peer.Path.Address);
                outbox = new Outbox(peer, Self);
                _outboxes[peer.Path.Address] = outbox;
            }

            return outbox;
        }

        private void SetHomes(Outbox home, int[] shards)
        {
            for (var shard = 0; shard < ClusterSetup.Shards; shard++)
            {
                if (shards.Contains(shard))
                {
                    relay._homes[shard] = home;
                }
                else if (relay._homes[shard] == home)
                {
                    relay._homes[shard] = null;
                }
            }
        }

        private void Forget(Address peer)
        {
            if (_outboxes.Remove(peer, out var outbox))
            {
                SetHomes(outbox, []);
            }
        }
    }
}
