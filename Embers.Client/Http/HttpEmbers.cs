using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Threading.Channels;
using Embers.Text;

namespace Embers.Actors;

/// <summary>The engine of an <c>embers serve</c>, across HTTP. Keep one for the life of the program.</summary>
public sealed class HttpEmbers : IEmbers, IDisposable
{
    private const int MostConnections = 256;
    private const int MostWaiting = 25_000;

    // Longer than the server's own wait for its log, so that its refusal, which names the cause, comes first.
    private static readonly TimeSpan AttemptTimeout = TimeSpan.FromSeconds(20);

    private readonly HttpClient _http;
    private readonly HttpMessageInvoker _sockets;
    private readonly AuthenticationHeaderValue _key;
    private readonly SemaphoreSlim _connections = new(MostConnections);
    private readonly CancellationTokenSource _disposal = new();
    private readonly Lazy<CommandLanes> _lanes;
    private int _waiting;

    /// <summary>Prepares a client. It connects when it is first used, and again whenever it must.</summary>
    /// <param name="server">The server's URL, such as <c>http://127.0.0.1:5080</c>.</param>
    /// <param name="key">The server's key.</param>
    /// <param name="handler">Your own handler, for a proxy or a private certificate authority. It stays yours to dispose.</param>
    public HttpEmbers(Uri server, string key, HttpMessageHandler? handler = null)
    {
        ArgumentNullException.ThrowIfNull(server);
        ArgumentException.ThrowIfNullOrWhiteSpace(key);
        if (!server.IsAbsoluteUri || server.Scheme is not ("http" or "https"))
        {
            throw new ArgumentException("The server's URL starts with http:// or https://.", nameof(server));
        }

        if (key.AsSpan().Trim().ContainsAnyExceptInRange(' ', '~'))
        {
            throw new ArgumentException("The key is one line of printable ASCII.", nameof(key));
        }

        var carrier = handler ?? ViewerLink.HandlerFor(server);
        Server = server;
        _key = new AuthenticationHeaderValue("Bearer", key.Trim());
        _http = new HttpClient(carrier, disposeHandler: handler is null) { Timeout = AttemptTimeout };
        _sockets = new HttpMessageInvoker(carrier, disposeHandler: false);
        _lanes = new(() => new CommandLanes(SendOnceAsync, GiveUpAfter));
    }

    /// <summary>The server's URL.</summary>
    public Uri Server { get; }

    /// <summary>How long a command is retried while the server is unavailable. The default is 30 seconds.</summary>
    public TimeSpan GiveUpAfter { get; init; } = TimeSpan.FromSeconds(30);

    /// <inheritdoc/>
    public Task<Reply> ExecuteAsync(Command command, CancellationToken cancellationToken = default) =>
        _lanes.Value.ExecuteAsync(command, cancellationToken);

    /// <inheritdoc/>
    public async Task<Screen> GetScreenAsync(
        string player,
        DateTimeOffset? at = null,
        CancellationToken cancellationToken = default)
    {
        var query = at is { } instant ? $"?at={instant.UtcDateTime.ToString("O", CultureInfo.InvariantCulture)}" : "";
        var body = await GetAsync(RouteOf(player, $"screen{query}"), PacketCodec.MediaType, cancellationToken)
            .ConfigureAwait(false);
        return Read(() => PacketCodec.ReadScreen(player, body));
    }

    /// <summary>
    /// The player's screen, and then each change. It reconnects on its own, and ends when this client is disposed.
    /// </summary>
    /// <exception cref="RefusedException">The id is malformed, or the key is wrong.</exception>
    public async IAsyncEnumerable<Screen> WatchAsync(
        string player,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(_disposal.IsCancellationRequested, this);
        var screens = Channel.CreateBounded<Screen>(
            new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        using var over = CancellationTokenSource.CreateLinkedTokenSource(_disposal.Token);
        var feeding = FeedAsync(player, screens.Writer, over.Token);
        try
        {
            await foreach (var screen in screens.Reader.ReadAllAsync(cancellationToken).ConfigureAwait(false))
            {
                yield return screen;
            }
        }
        finally
        {
            await over.CancelAsync().ConfigureAwait(false);
            await feeding.ConfigureAwait(false);
        }
    }

    /// <summary>Makes a token for a player's client to watch their screen with.</summary>
    /// <param name="player">The player's id.</param>
    /// <param name="lifetime">From one second to 30 days. The default is the server's <c>token-lifetime</c>.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    /// <exception cref="RefusedException">The server refused, or cannot be reached.</exception>
    public async Task<ViewerToken> CreateViewerTokenAsync(
        string player,
        TimeSpan? lifetime = null,
        CancellationToken cancellationToken = default)
    {
        var query = lifetime is { } time ? $"?seconds={(long)Math.Ceiling(time.TotalSeconds)}" : "";
        using var request = new HttpRequestMessage(
            HttpMethod.Post,
            ViewerLink.Resolve(Server, RouteOf(player, $"tokens{query}")));
        var body = await ExchangeAsync(request, cancellationToken).ConfigureAwait(false);
        return Read(() => JsonSerializer.Deserialize<ViewerToken>(body, JsonSerializerOptions.Web) is { Token: not null } token
            ? token
            : throw new JsonException());
    }

    /// <summary>Closes the connections. Await your commands first: one that is still under way is not finished.</summary>
    public void Dispose()
    {
        _disposal.Cancel();
        _sockets.Dispose();
        _http.Dispose();
    }

    /// <summary>A route under one player, such as <c>sessions</c>.</summary>
    internal static string RouteOf(string player, string route) => $"{CommandRequests.RouteOf(Audience.Player(player))}/{route}";

    /// <summary>The body of any route that reads.</summary>
    /// <exception cref="RefusedException">The server refused, or cannot be reached.</exception>
    internal async Task<byte[]> GetAsync(string route, string mediaType, CancellationToken cancellationToken)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, ViewerLink.Resolve(Server, route));
        request.Headers.Accept.Add(new MediaTypeWithQualityHeaderValue(mediaType));
        return await ExchangeAsync(request, cancellationToken).ConfigureAwait(false) ?? [];
    }

    /// <summary>Copies the body of a route that reads, however long it is.</summary>
    /// <exception cref="RefusedException">The server refused, or cannot be reached.</exception>
    internal async Task DownloadAsync(string route, Stream into, CancellationToken cancellationToken)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, ViewerLink.Resolve(Server, route));
        await ExchangeAsync(request, cancellationToken, into).ConfigureAwait(false);
    }

    /// <summary>A source of tokens for a <see cref="ViewerLink"/>, which goes on trying while the server is only away.</summary>
    internal Func<CancellationToken, Task<string>> TokensFor(string player) => async cancellationToken =>
    {
        try
        {
            return (await CreateViewerTokenAsync(player, lifetime: null, cancellationToken).ConfigureAwait(false)).Token;
        }
        catch (RefusedException e) when (e.Refusal.IsTransient)
        {
            throw new IOException(e.Message);
        }
    };

    private async Task FeedAsync(string player, ChannelWriter<Screen> screens, CancellationToken cancellationToken)
    {
        try
        {
            var link = new ViewerLink(Server, TokensFor(player), _sockets, TimeProvider.System);
            await link.RunAsync(screen => screens.TryWrite(screen), cancellationToken).ConfigureAwait(false);
        }
        catch (Exception e)
        {
            screens.TryComplete(cancellationToken.IsCancellationRequested ? null : e);
        }
    }

    private async Task<Reply> SendOnceAsync(Command command, CancellationToken cancellationToken)
    {
        try
        {
            using var request = CommandRequests.For(command, Server);
            var body = await ExchangeAsync(request, cancellationToken).ConfigureAwait(false);
            return Read(() => CommandRequests.ReadAccepted(body)) with { Key = command.Key };
        }
        catch (RefusedException e)
        {
            return e.Refusal with { Key = command.Key };
        }
    }

    /// <summary>The body of a success, or null for 204 No Content. Anything else is thrown as a refusal.</summary>
    private async Task<byte[]?> ExchangeAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken,
        Stream? into = null)
    {
        ObjectDisposedException.ThrowIf(_disposal.IsCancellationRequested, this);
        request.Headers.Authorization = _key;
        await TakeConnectionAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            var completion = into is null ? HttpCompletionOption.ResponseContentRead : HttpCompletionOption.ResponseHeadersRead;
            using var response = await _http.SendAsync(request, completion, cancellationToken).ConfigureAwait(false);
            if (into is not null && response.IsSuccessStatusCode)
            {
                await response.Content.CopyToAsync(into, cancellationToken).ConfigureAwait(false);
                return null;
            }

            var body = await response.Content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false);
            return response.StatusCode == HttpStatusCode.NoContent ? null
                : response.IsSuccessStatusCode ? body
                : throw new RefusedException(CommandRequests.ReadRefused(response, body));
        }
        catch (Exception e)
            when (e is HttpRequestException or OperationCanceledException && !cancellationToken.IsCancellationRequested)
        {
            var cause =
                e is HttpRequestException
                    ? $"cannot be reached: {e.GetBaseException().Message.TrimEnd('.')}"
                    : "did not answer in time";
            throw new RefusedException(new Refused(RefusalReason.Unavailable, $"The server at {Server.Authority} {cause}."));
        }
        finally
        {
            _connections.Release();
        }
    }

    // Requests wait here and not in the handler, so that the wait is bounded and does not count against their timeout.
    private async ValueTask TakeConnectionAsync(CancellationToken cancellationToken)
    {
        try
        {
            if (Interlocked.Increment(ref _waiting) > MostWaiting)
            {
                throw new RefusedException(
                    new Refused(RefusalReason.Overloaded, $"{MostWaiting} requests are already waiting to be sent."));
            }

            await _connections.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            Interlocked.Decrement(ref _waiting);
        }
    }

    private T Read<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is JsonException or EmbersException)
        {
            throw new RefusedException(
                new Refused(RefusalReason.Invalid, $"What answered at {Server.Authority} is not an Embers server."));
        }
    }
}
