using System.Collections.Immutable;
using Akka.Actor;
using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>A player whose screen someone on this node reads.</summary>
internal sealed class WatchedPlayer(string id)
{
    private ImmutableArray<ScreenMessage> _published;

    public string Id { get; } = id;

    public List<AttachedViewer> Viewers { get; } = new(1);

    /// <summary>What the screen is made of, in the order that <see cref="Composition"/> takes.</summary>
    public WatchedLog[] Logs { get; set; } = [];

    /// <summary>The player's own log and those of their channels: the ones that need to know of their viewers.</summary>
    public IEnumerable<WatchedLog> OwnLogs => Logs.Where(log => !log.Entity.Audience.IsGroup);

    public Presence Presence =>
        new(Viewers.Exists(viewer => viewer.Kind != ViewerKind.Follower), Viewers.Min(viewer => viewer.ReadySince));

    public void Add(AttachedViewer viewer, DateTimeOffset now)
    {
        Viewers.Add(viewer);
        if (!_published.IsDefault)
        {
            viewer.Show(new Screen(Id, now, _published));
        }
    }

    /// <summary>Sends the screen if it has changed. Until every part of it has been heard from, nothing is sent.</summary>
    public void Publish(DateTimeOffset now)
    {
        var states = new EntityState[Logs.Length];
        for (var i = 0; i < states.Length; i++)
        {
            if (Logs[i].State is not { } state)
            {
                return;
            }

            states[i] = state;
            now = Retimer.IsAhead(state, now) ? now : Schedule.Later(now, state.At);
        }

        var messages = Composition.Messages(states);
        if (_published.IsDefault || !messages.AsSpan().SequenceEqual(_published.AsSpan()))
        {
            _published = messages;
            var screen = new Screen(Id, now, messages);
            foreach (var viewer in Viewers)
            {
                viewer.Show(screen);
            }
        }
    }
}

/// <summary>One entity that this node watches, and the players whose screens it is part of.</summary>
internal sealed class WatchedLog(EntityId entity)
{
    public EntityId Entity { get; } = entity;

    public EntityState? State { get; set; }

    /// <summary>The actor that sent the state, while it lives.</summary>
    public IActorRef? Actor { get; set; }

    public HashSet<WatchedPlayer> Players { get; } = [];
}
