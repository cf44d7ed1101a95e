using System.Net;
using System.Net.WebSockets;
using System.Security.Cryptography;

namespace Embers.Text;

/// <summary>The viewer's end of the protocol, across as many connections as it takes.</summary>
/// <param name="server">The server's base URL.</param>
/// <param name="getToken">Asked before each connection, and before each token ends. An <see cref="EmbersException"/> is
/// final.</param>
/// <param name="http">What carries the connection. In a browser the browser does.</param>
/// <param name="local">This machine's timer.</param>
internal sealed class ViewerLink(
    Uri server,
    Func<CancellationToken, Task<string>> getToken,
    HttpMessageInvoker? http,
    TimeProvider local)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    /// <summary>Whether the last connection closed because its token ended.</summary>
    private bool _hasTokenEnded;

    public ServerClock Clock { get; } = new(local);

    public InputOutbox Outbox { get; } = new();

    /// <summary>If set, a token for anyone else is refused.</summary>
    public string? Player { get; set; }

    public Action? Connected { get; init; }

    public Action<string>? Interrupted { get; init; }

    /// <summary>A handler that goes straight to a server on this machine, whatever proxy the environment names.</summary>
    public static SocketsHttpHandler HandlerFor(Uri server) => new()
    {
        UseProxy = !server.IsLoopback,
        UseCookies = false,
        AllowAutoRedirect = false,
        ConnectTimeout = Patience,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    };

    /// <summary>The URL of a route, under whatever path a proxy gives the server.</summary>
    public static Uri Resolve(Uri server, string route) => new($"{server.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{route}");

    /// <summary>
    /// Between half and all of a span that doubles with each failure, so that a crowd does not come back at once.
    /// </summary>
    public static TimeSpan PauseAfter(int failures) =>
        TimeSpan.FromTicks(Math.Min(FirstPause.Ticks << Math.Min(failures, 16), LongestPause.Ticks))
        * (RandomNumberGenerator.GetInt32(500, 1001) / 1000.0);

    /// <summary>
    /// Hands over each screen until it is cancelled, or until a refusal that trying again cannot mend. When the player's token
    /// has ended and no new one works, it hands over an empty screen: the last one is no longer theirs to see or to answer.
    /// </summary>
    public async Task RunAsync(Action<Screen> show, CancellationToken cancellationToken)
    {
        Screen? last = null;
        for (var failures = 0; ; failures++)
        {
            var connected = false;
            string cause;
            try
            {
                cause = await ConnectAsync(Show, cancellationToken).ConfigureAwait(false);
            }
            catch (Exception e)
                when (e is WebSocketException or HttpRequestException or IOException or OperationCanceledException)
            {
                cause = CauseOf(e);
                if (_hasTokenEnded && !cancellationToken.IsCancellationRequested)
                {
                    Clear();
                }
            }
            catch (EmbersException)
            {
                Clear();
                throw;
            }

            cancellationToken.ThrowIfCancellationRequested();
            Interrupted?.Invoke(cause);
            failures = connected ? 0 : failures;
            await Task.Delay(PauseAfter(failures), local, cancellationToken).ConfigureAwait(false);

            void Show(Screen screen)
            {
                if (!connected)
                {
                    connected = true;
                    _hasTokenEnded = false;
                    Connected?.Invoke();
                }

                last = screen;
                show(screen);
            }
        }

        void Clear()
        {
            if (last is { Messages.IsEmpty: false })
            {
                last = new(last.Player, Clock.GetUtcNow(), []);
                show(last);
            }
        }
    }

    private async Task<string> ConnectAsync(Action<Screen> show, CancellationToken cancellationToken)
    {
        var token = await NextTokenAsync(cancellationToken).ConfigureAwait(false);
        using var socket = new ClientWebSocket();
        var url = new UriBuilder(Resolve(server, Route()))
        {
            Scheme = server.Scheme is "https" or "wss" ? "wss" : "ws",
        };

        using (var patience = new TimeLimit(Patience, local, cancellationToken))
        {
            var opening = OperatingSystem.IsBrowser()
                ? OpenInBrowserAsync(socket, url.Uri, token, patience.Token)
                : OpenAsync(socket, url.Uri, token, patience.Token);
            await opening.ConfigureAwait(false);
        }

        using var session = new ViewerSession(socket, Clock, token, NextTokenAsync)
        {
            Outbox = Outbox,

            // A browser sends no pings, so only an unanswered question about the time shows that a link has died.
            Patience = OperatingSystem.IsBrowser() ? Patience : Timeout.InfiniteTimeSpan,
        };
        try
        {
            return await session.RunAsync(show, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            _hasTokenEnded |= socket.CloseStatus == ViewerSession.TokenRefused;
        }
    }

    // A page cannot set a header, and a token in the URL would be in every proxy's log.
    private static Task OpenInBrowserAsync(ClientWebSocket socket, Uri url, string token, CancellationToken cancellationToken)
    {
        socket.Options.AddSubProtocol("embers");
        socket.Options.AddSubProtocol($"embers.token.{token}");
        return socket.ConnectAsync(url, cancellationToken);
    }

    private static string CauseOf(Exception failure) => failure switch
    {
        OperationCanceledException => "The server did not answer in time.",

        // A browser tells a page no more than this.
        WebSocketException when OperatingSystem.IsBrowser() => "The server cannot be reached.",
        _ => failure.GetBaseException().Message,
    };

    private async Task OpenAsync(ClientWebSocket socket, Uri url, string token, CancellationToken cancellationToken)
    {
        socket.Options.SetRequestHeader("Authorization", $"Bearer {token}");
        socket.Options.CollectHttpResponseDetails = true;
        socket.Options.KeepAliveInterval = Patience / 2;
#if NET9_0_OR_GREATER
        socket.Options.KeepAliveTimeout = Patience;
#endif
        try
        {
            await socket.ConnectAsync(url, http, cancellationToken).ConfigureAwait(false);
        }
        catch (WebSocketException e) when (socket.HttpStatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden)
        {
            // A failed handshake has no body to read, so the server repeats the cause in its challenge.
            var challenge = socket.HttpResponseHeaders?.GetValueOrDefault("WWW-Authenticate")?.FirstOrDefault();
            throw new EmbersException(
                challenge?.Split('"') is [_, _, _, var cause, ..] ? cause : "The server refused the token.",
                e);
        }
    }

    // A viewer that is not ready says so as it connects, or it would count as watching until its first packet came.
    private string Route()
    {
        string?[] parameters =
        [
            Player is null ? null : $"player={Uri.EscapeDataString(Player)}",
            Outbox.IsReady ? null : "ready=false",
        ];
        return $"v1/view?{string.Join('&', parameters.OfType<string>())}".TrimEnd('?');
    }

    private async Task<string> NextTokenAsync(CancellationToken cancellationToken)
    {
        string token;
        try
        {
            token = (await getToken(cancellationToken).ConfigureAwait(false)).Trim();
        }
        catch (Exception e) when (e is not (EmbersException or OperationCanceledException))
        {
            throw new IOException("There is no token to be had just now.", e);
        }

        return token.Length > 0 && !token.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? token
            : throw new EmbersException("This is not a viewer's token: a token is one word of ASCII.");
    }
}
