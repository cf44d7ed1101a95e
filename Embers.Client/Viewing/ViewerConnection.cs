using Embers.Text;

namespace Embers.Render;

/// <summary>A game client's live link to one player's screen. It reconnects and renews its token on its own.</summary>
public sealed class ViewerConnection : IDisposable
{
    private readonly HttpMessageInvoker _http;
    private readonly ViewerLink _link;

    /// <summary>Prepares a connection; <see cref="RunAsync"/> opens it.</summary>
    /// <param name="server">The server's URL, such as <c>http://127.0.0.1:5080</c>.</param>
    /// <param name="getToken">
    /// Gives a viewer's token, as a rule by asking your game server. It is called before each connection and before each token
    /// ends. If it throws it is called again later, unless it throws an <see cref="EmbersException"/>, which ends the connection.
    /// </param>
    /// <param name="handler">Your own handler, for a proxy or a private certificate authority. It stays yours to dispose.</param>
    public ViewerConnection(Uri server, Func<CancellationToken, Task<string>> getToken, HttpMessageHandler? handler = null)
    {
        ArgumentNullException.ThrowIfNull(server);
        ArgumentNullException.ThrowIfNull(getToken);
        _http = new HttpMessageInvoker(handler ?? ViewerLink.HandlerFor(server), disposeHandler: handler is null);
        _link = new ViewerLink(server, getToken, _http, TimeProvider.System)
        {
            Connected = () => Connected?.Invoke(),
            Interrupted = cause => Interrupted?.Invoke(cause),
        };
    }

    /// <summary>Raised when a connection has given the whole screen.</summary>
    public event Action? Connected;

    /// <summary>Raised, with the cause, when a connection is lost or cannot be made. Another try follows.</summary>
    public event Action<string>? Interrupted;

    /// <summary>If set, a token for any other player is refused.</summary>
    public string? Player
    {
        get => _link.Player;
        init => _link.Player = value;
    }

    /// <summary>The server's clock. Draw by it, and every viewer animates in step whatever its own clock says.</summary>
    public TimeProvider Clock => _link.Clock;

    /// <summary>
    /// Whether the player can see the screen. Set it to false on a loading screen: steps that run only while watched then wait.
    /// </summary>
    public bool IsReady
    {
        get => _link.Outbox.IsReady;
        set => _link.Outbox.IsReady = value;
    }

    /// <summary>
    /// How the screen is drawn, for replays. Set it to <c>FrameBuilder.Details</c> after each frame: only a change is sent.
    /// </summary>
    public ViewerDetails? Details
    {
        get => _link.Outbox.Details;
        set => _link.Outbox.Details = value;
    }

    /// <summary>
    /// Tells the server what the player did, from any thread. If the connection is down, it goes as soon as one is up.
    /// </summary>
    public void Send(MessageInput input)
    {
        ArgumentNullException.ThrowIfNull(input);
        _link.Outbox.Add(input);
    }

    /// <summary>Hands each screen to <paramref name="show"/>, on a pool thread, until it is cancelled.</summary>
    /// <exception cref="EmbersException">The server refused a token that had just been asked for, or speaks another
    /// protocol.</exception>
    public Task RunAsync(Action<Screen> show, CancellationToken cancellationToken = default) =>
        Task.Run(() => _link.RunAsync(show, cancellationToken), cancellationToken);

    /// <inheritdoc/>
    public void Dispose() => _http.Dispose();
}
