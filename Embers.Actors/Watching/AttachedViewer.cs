using System.Threading.Channels;
using Akka.Actor;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Who reads a player's screens.</summary>
internal enum ViewerKind
{
    /// <summary>It does not count as a viewer: no session starts, and no step runs for it.</summary>
    Follower,

    /// <summary>A viewer in the game's own process, which carries on if the player is erased.</summary>
    Local,

    /// <summary>A viewer that came with a token. Its screens end if the player is erased.</summary>
    Remote,
}

/// <summary>Asks a viewer across a link for a sign of life. It gives null if one comes soon, and otherwise the last one.</summary>
internal delegate Task<DateTimeOffset?> LinkCheck();

/// <summary>
/// One reader of a player's screens. It holds only the newest, so a slow one costs no memory and delays no one.
/// </summary>
internal sealed class AttachedViewer : IDisposable
{
    private readonly IActorRef _hub;
    private readonly Channel<Screen> _screens =
        Channel.CreateBounded<Screen>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });

    private int _hasLeft;

    public AttachedViewer(IActorRef hub, string player, ViewerKind kind, bool isReady, LinkCheck? checkLink = null)
    {
        _hub = hub;
        Player = player;
        Kind = kind;
        CheckLink = checkLink;
        hub.Tell(new WatchHub.Attach(this, isReady), ActorRefs.NoSender);
    }

    public string Player { get; }

    public ViewerKind Kind { get; }

    /// <summary>Null for a viewer in this process, which is there for as long as it is attached.</summary>
    public LinkCheck? CheckLink { get; }

    /// <summary>The screen, and then each change. It ends when the viewer leaves or the engine stops.</summary>
    public ChannelReader<Screen> Screens => _screens.Reader;

    /// <summary>Since when it has been ready, or null. Only the hub touches this.</summary>
    public DateTimeOffset? ReadySince { get; set; }

    /// <summary>
    /// Says whether the player can see the screen. Steps that run only while watched need a viewer that is ready.
    /// </summary>
    public void SetReady(bool isReady) => _hub.Tell(new WatchHub.SetReady(this, isReady), ActorRefs.NoSender);

    /// <summary>Detaches it. Give <paramref name="lastSeen"/>, its last sign of life, if it did not say goodbye.</summary>
    public void Leave(DateTimeOffset? lastSeen = null)
    {
        if (Interlocked.Exchange(ref _hasLeft, 1) == 0)
        {
            _hub.Tell(new WatchHub.Detach(this, lastSeen), ActorRefs.NoSender);
        }
    }

    public void Dispose() => Leave();

    internal void Show(Screen screen) => _screens.Writer.TryWrite(screen);

    internal void End() => _screens.Writer.TryComplete();
}
