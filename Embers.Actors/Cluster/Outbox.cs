using Akka.Actor;

namespace Embers.Actors;

/// <summary>A request, or the answer to the request that had the same ticket.</summary>
internal sealed record Slip(long Ticket, object Message);

/// <summary>What one node has for another just now.</summary>
internal sealed record Parcel(Slip[] Slips);

/// <summary>The shards that the sender holds.</summary>
internal sealed record ShardsHeld(int[] Shards);

/// <summary>
/// Gathers slips for one node. It sends them when the thread pool next comes to it, so an idle node sends each at once, and a
/// busy one many together.
/// </summary>
internal sealed class Outbox(IActorRef peer, IActorRef self) : IThreadPoolWorkItem
{
    // Even this many of the largest requests fit into one frame.
    private const int MostSlips = 256;

    private readonly Lock _gate = new();
    private readonly List<Slip> _waiting = [];

    public IActorRef Peer { get; } = peer;

    public void Add(Slip slip)
    {
        lock (_gate)
        {
            _waiting.Add(slip);
            if (_waiting.Count == 1)
            {
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
            }
        }
    }

    public void Execute()
    {
        lock (_gate)
        {
            foreach (var slips in _waiting.Chunk(MostSlips))
            {
                Peer.Tell(new Parcel(slips), self);
            }

            _waiting.Clear();
        }
    }
}
