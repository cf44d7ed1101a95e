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

    /// <summary>What the screen is made of: the player, and then their groups.</summary>
    public WatchedAudience[] Audiences { get; set; } = [];

    /// <summary>The viewer by which the steps that need one run, or null if none is ready.</summary>
    public AttachedViewer? LongestReady => Viewers.Where(viewer => viewer.ReadySince is not null).MinBy(viewer => viewer.ReadySince);

    public Presence Presence => new(Viewers.Exists(viewer => viewer.Kind != ViewerKind.Follower), LongestReady?.ReadySince)
    {
        SeenUntil = LongestReady is { CheckLink: null } ? DateTimeOffset.MaxValue : null,
    };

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
        var states = new List<EntityState>(Audiences.Length + 1);
        foreach (var audience in Audiences)
        {
            if (audience.View is null)
            {
                return;
            }

            states.AddRange(audience.View.States);
        }

        var screen = Composition.ScreenOf(states, now);
        if (_published.IsDefault || !screen.Messages.AsSpan().SequenceEqual(_published.AsSpan()))
        {
            _published = screen.Messages;
            Viewers.ForEach(viewer => viewer.Show(screen));
        }
    }
}

/// <summary>One audience that this node watches, and the players whose screens it is part of.</summary>
internal sealed class WatchedAudience(Audience id)
{
    public Audience Id { get; } = id;

    public View? View { get; set; }

    /// <summary>The actor that sent the view, while it lives.</summary>
    public IActorRef? Actor { get; set; }

    public HashSet<WatchedPlayer> Players { get; } = [];
}
