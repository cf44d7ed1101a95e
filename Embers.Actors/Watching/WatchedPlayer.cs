using System.Collections.Immutable;
using System.Threading.Channels;
using Akka.Actor;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>A player who has viewers on this node.</summary>
internal sealed class WatchedPlayer(string id)
{
    private ImmutableArray<ScreenMessage> _published;

    public string Id { get; } = id;

    /// <summary>Each holds only the newest screen, so a slow viewer costs no memory and delays no one.</summary>
    public List<ChannelWriter<Screen>> Viewers { get; } = new(1);

    /// <summary>What the screen is made of, in the order that <see cref="Composition"/> takes.</summary>
    public Feed[] Feeds { get; set; } = [];

    public void Add(ChannelWriter<Screen> viewer, DateTimeOffset now)
    {
        Viewers.Add(viewer);
        if (!_published.IsDefault)
        {
            viewer.TryWrite(new Screen(Id, now, _published));
        }
    }

    /// <summary>Sends the screen if it has changed. Until every part of it has been heard from, nothing is sent.</summary>
    public void Publish(DateTimeOffset now)
    {
        var states = new EntityState[Feeds.Length];
        for (var i = 0; i < states.Length; i++)
        {
            if (Feeds[i].State is not { } state)
            {
                return;
            }

            states[i] = state;
            now = Schedule.Later(now, state.At);
        }

        var messages = Composition.Messages(states);
        if (_published.IsDefault || !messages.AsSpan().SequenceEqual(_published.AsSpan()))
        {
            var screen = new Screen(Id, now, _published = messages);
            foreach (var viewer in Viewers)
            {
                viewer.TryWrite(screen);
            }
        }
    }
}

/// <summary>One entity that this node watches, and the players whose screens it is part of.</summary>
internal sealed class Feed(EntityId entity)
{
    public EntityId Entity { get; } = entity;

    public EntityState? State { get; set; }

    /// <summary>The actor that sent the state, while it lives.</summary>
    public IActorRef? Actor { get; set; }

    public HashSet<WatchedPlayer> Players { get; } = [];
}
