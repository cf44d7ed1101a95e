using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Requests to one server, with its API key. Whatever goes wrong is thrown as a <see cref="RefusedException"/>.
/// </summary>
internal sealed class ServerLink(Uri server, string key, HttpMessageHandler carrier, bool ownsCarrier, TimeProvider timers)
    : IDisposable
{
    /// <summary>Longer than the server's own wait for its log, so that its refusal, which names the cause, comes first.</summary>
    public static readonly TimeSpan AttemptTimeout = TimeSpan.FromSeconds(20);

    /// <summary>The most requests, or commands, that may wait for a connection.</summary>
    public const int MostWaiting = 25_000;

    private const int MostConnections = 256;

    private readonly HttpClient _http = new(carrier, ownsCarrier) { Timeout = Timeout.InfiniteTimeSpan };
    private readonly AuthenticationHeaderValue _key = new("Bearer", key);
    private readonly SemaphoreSlim _connections = new(MostConnections);
    private readonly CancellationTokenSource _disposal = new();
    private int _waiting;

    /// <summary>Cancelled when the client is disposed.</summary>
    public CancellationToken Disposal => _disposal.Token;

    public TimeProvider Timers => timers;

    public static RefusedException Overloaded() =>
        new(new Refused(RefusalReason.Overloaded, $"{MostWaiting} requests are already waiting to be sent."));

    public HttpRequestMessage Request(HttpMethod method, string route, string? accept = null)
    {
        var request = new HttpRequestMessage(method, ViewerLink.Resolve(server, route));
        if (accept is not null)
        {
            request.Headers.TryAddWithoutValidation("Accept", accept);
        }

        return request;
    }

    /// <summary>The body of a success, or null for 204 No Content.</summary>
    /// <param name="request">The request, which this disposes.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    /// <param name="wait">How long the server was asked to hold the request.</param>
    public Task<byte[]?> FetchAsync(HttpRequestMessage request, CancellationToken cancellationToken, TimeSpan wait = default)
    {
        return ExchangeAsync(request, ReadAsync, wait, cancellationToken);

        static async Task<byte[]?> ReadAsync(HttpResponseMessage response, TimeLimit patience)
        {
            await EnsureSuccessAsync(response, patience.Token).ConfigureAwait(false);
            return response.StatusCode == HttpStatusCode.NoContent
                ? null
                : await response.Content.ReadAsByteArrayAsync(patience.Token).ConfigureAwait(false);
        }
    }

    /// <summary>Sends a request, and hands over the response as soon as its headers are here.</summary>
    /// <param name="request">The request, which this disposes.</param>
    /// <param name="read">Reads the response, whatever its status. It may put off the time-out that it is given.</param>
    /// <param name="wait">How long the server was asked to hold the request.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    public async Task<T> ExchangeAsync<T>(
        HttpRequestMessage request,
        Func<HttpResponseMessage, TimeLimit, Task<T>> read,
        TimeSpan wait,
        CancellationToken cancellationToken)
    {
        using var sent = request;
        ThrowIfDisposed();
        request.Headers.Authorization = _key;

        // A request that waits for a player has a connection of its own, so that a crowd of them holds up no command.
        var isPooled = wait <= TimeSpan.Zero;
        if (isPooled)
        {
            await TakeConnectionAsync(cancellationToken).ConfigureAwait(false);
        }

        try
        {
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, Disposal);
            using var patience = new TimeLimit(AttemptTimeout + wait, timers, stop.Token);
            using var response = await _http
                .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, patience.Token)
                .ConfigureAwait(false);
            return await read(response, patience).ConfigureAwait(false);
        }
        catch (Exception e) when (e is HttpRequestException or OperationCanceledException || IsBrokenLink(e))
        {
            cancellationToken.ThrowIfCancellationRequested();
            var cause = e is OperationCanceledException
                ? "did not answer in time"
                : $"cannot be reached: {e.GetBaseException().Message.TrimEnd('.')}";
            throw new RefusedException(new Refused(RefusalReason.Unavailable, $"The server at {server.Authority} {cause}."));
        }
        finally
        {
            if (isPooled)
            {
                _connections.Release();
            }
        }
    }

    public static async Task EnsureSuccessAsync(HttpResponseMessage response, CancellationToken cancellationToken)
    {
        if (!response.IsSuccessStatusCode)
        {
            var body = await response.Content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false);
            throw new RefusedException(ReplyReader.Refusal(response, body));
        }
    }

    /// <summary>Decodes a body that has come with a status of success, from what may not be an Embers server.</summary>
    public T Decode<T>(Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception e) when (e is JsonException or EmbersException or FormatException or InvalidOperationException
            or KeyNotFoundException)
        {
            throw NotEmbers();
        }
    }

    public RefusedException NotEmbers() =>
        new(new Refused(RefusalReason.Invalid, $"What answered at {server.Authority} is not an Embers server."));

    public void ThrowIfDisposed() => ObjectDisposedException.ThrowIf(_disposal.IsCancellationRequested, typeof(IEmbers));

    public void Dispose()
    {
        _disposal.Cancel();
        _http.Dispose();
    }

    // A download's own disk may fail too, and that is not the server's fault.
    private static bool IsBrokenLink(Exception e) =>
        e is HttpIOException or IOException { InnerException: System.Net.Sockets.SocketException or ObjectDisposedException };

    // Requests wait here and not in the handler, so that the wait is bounded and does not count against their time-out.
    private async ValueTask TakeConnectionAsync(CancellationToken cancellationToken)
    {
        try
        {
            if (Interlocked.Increment(ref _waiting) > MostWaiting)
            {
                throw Overloaded();
            }

            await _connections.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            Interlocked.Decrement(ref _waiting);
        }
    }
}
