using System.Buffers;
using System.Collections.Immutable;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using Embers.Text;

namespace Embers.Actors;

/// <summary>The engine of an <c>embers serve</c>, across HTTP. Keep one for the life of the program.</summary>
public sealed class HttpEmbers : IEmbers, IHasTimers, IViewerTokens, IReadiness, IDisposable
{
    private readonly ServerLink _link;
    private readonly HttpMessageInvoker _sockets;
    private readonly Lazy<CommandLanes> _lanes;

    /// <summary>Prepares a client. It connects when it is first used, and again whenever it must.</summary>
    /// <param name="server">The server's URL, such as <c>http://127.0.0.1:5080</c>.</param>
    /// <param name="key">An API key of the server.</param>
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
        _link = new ServerLink(server, key.Trim(), carrier, ownsCarrier: handler is null, TimeProvider.System);
        _sockets = new HttpMessageInvoker(carrier, disposeHandler: false);
        _lanes = new(() => new CommandLanes(new BatchRequests(_link).SendOnceAsync, _link.Timers, GiveUpAfter));
    }

    /// <summary>The server's URL.</summary>
    public Uri Server { get; }

    /// <summary>How long a command is retried while the server is unavailable. The default is 30 seconds.</summary>
    public TimeSpan GiveUpAfter { get; init; } = TimeSpan.FromSeconds(30);

    TimeProvider IHasTimers.Timers => _link.Timers;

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
        return _link.Decode(() => PacketCodec.ReadScreen(player, body));
    }

    /// <summary>
    /// The player's screen, and then each change. It reconnects on its own, and ends when this client is disposed.
    /// </summary>
    /// <exception cref="RefusedException">The id is malformed, or the API key is wrong.</exception>
    public IAsyncEnumerable<Screen> WatchAsync(string player, CancellationToken cancellationToken = default) =>
        NewestAsync(
            (show, stop) => new ViewerLink(Server, TokensFor(player), _sockets, _link.Timers).RunAsync(show, stop),
            cancellationToken);

    /// <inheritdoc/>
    public IAsyncEnumerable<Screen> FollowAsync(string player, CancellationToken cancellationToken = default) =>
        NewestAsync(
            (show, stop) => Waiting.UntilAnsweredAsync(() => FollowOnceAsync(player, show, stop), _link.Timers, stop),
            cancellationToken);

    /// <inheritdoc/>
    public async Task<Outcome> GetOutcomeAsync(GetOutcome read, TimeSpan wait = default, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(read);
        var body = await ReadAsync<OutcomeBody>(Routes.Outcome(read, wait), wait, cancellationToken).ConfigureAwait(false);
        return body.ToOutcome();
    }

    /// <inheritdoc/>
    public async Task<Checkpoint?> GetCheckpointAsync(Audience to, string channel, CancellationToken cancellationToken = default)
    {
        try
        {
            var body = await ReadAsync<CheckpointBody>(Routes.Checkpoint(to, channel), default, cancellationToken).ConfigureAwait(false);
            return body.Outcome is null ? throw _link.NotEmbers() : body.ToCheckpoint();
        }
        catch (RefusedException e) when (e.Refusal.Reason == RefusalReason.NotFound)
        {
            return null;
        }
    }

    /// <inheritdoc/>
    public async Task<LabelCounts> CountLabelAsync(string label, CancellationToken cancellationToken = default) =>
        await ReadAsync<LabelCounts>(Routes.Label(label), ApiJson.LongestWait, cancellationToken).ConfigureAwait(false);

    /// <inheritdoc/>
    public async Task<long> TakeBackLabelAsync(string label, CancellationToken cancellationToken = default)
    {
        var request = _link.Request(HttpMethod.Delete, Routes.Label(label), HttpNames.Json);
        var body = await _link.FetchAsync(request, cancellationToken, ApiJson.LongestWait).ConfigureAwait(false);
        return _link.Decode(() => JsonSerializer.Deserialize<TakeBackBody>(body, ApiJson.Options))?.TakenBack ?? throw _link.NotEmbers();
    }

    /// <inheritdoc/>
    public async Task<ImmutableArray<ChannelStatus>> GetChannelsAsync(Audience to, CancellationToken cancellationToken = default)
    {
        var list = await ReadAsync<ChannelList>($"{Routes.Of(to)}/channels", default, cancellationToken).ConfigureAwait(false);
        return list.Channels.IsDefault ? throw _link.NotEmbers() : list.Channels;
    }

    /// <inheritdoc/>
    public async Task<FeedPage> ReadFeedAsync(FeedQuery query, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(query);
        var page = await ReadAsync<FeedPage>(Routes.Feed(query), query.Wait, cancellationToken).ConfigureAwait(false);
        return page is { Events.IsDefault: false, Next: not null } ? page : throw _link.NotEmbers();
    }

    /// <inheritdoc/>
    public async Task<ViewerToken> CreateViewerTokenAsync(
        string player,
        TimeSpan? lifetime = null,
        CancellationToken cancellationToken = default)
    {
        var query = lifetime is { } time ? $"?seconds={(long)Math.Ceiling(time.TotalSeconds)}" : "";
        var request = _link.Request(HttpMethod.Post, RouteOf(player, $"tokens{query}"));
        var body = await _link.FetchAsync(request, cancellationToken).ConfigureAwait(false);
        var token = _link.Decode(() => JsonSerializer.Deserialize<ViewerToken>(body, ApiJson.Options));
        return token is { Token: not null } ? token : throw _link.NotEmbers();
    }

    async Task<string?> IReadiness.WhyUnreadyAsync(CancellationToken cancellationToken)
    {
        try
        {
            await GetAsync("readyz", HttpNames.Json, cancellationToken).ConfigureAwait(false);
            return null;
        }
        catch (RefusedException e)
        {
            return e.Refusal.Detail;
        }
    }

    /// <summary>Closes the connections. Await your commands first: one that is still under way is not finished.</summary>
    public void Dispose()
    {
        _link.Dispose();
        _sockets.Dispose();
    }

    /// <summary>A route under one player, such as <c>sessions</c>.</summary>
    internal static string RouteOf(string player, string route) => $"{Routes.Of(Audience.Player(player))}/{route}";

    /// <summary>The body of any route that reads.</summary>
    /// <exception cref="RefusedException">The server refused, or cannot be reached.</exception>
    internal async Task<byte[]> GetAsync(string route, string mediaType, CancellationToken cancellationToken) =>
        await _link.FetchAsync(_link.Request(HttpMethod.Get, route, mediaType), cancellationToken).ConfigureAwait(false) ?? [];

    /// <summary>One attempt at any route. It gives the reply's body, or null if there is none.</summary>
    /// <exception cref="RefusedException">The server refused, or cannot be reached.</exception>
    internal Task<byte[]?> FetchAsync(HttpMethod method, string route, HttpContent? body, CancellationToken cancellationToken)
    {
        var request = _link.Request(method, route);
        request.Content = body;
        return _link.FetchAsync(request, cancellationToken);
    }

    /// <summary>Copies the body of a route that reads, however long it is.</summary>
    /// <exception cref="RefusedException">The server refused, or cannot be reached.</exception>
    internal Task DownloadAsync(string route, Stream into, CancellationToken cancellationToken)
    {
        return _link.ExchangeAsync(_link.Request(HttpMethod.Get, route), CopyAsync, wait: default, cancellationToken);

        async Task<bool> CopyAsync(HttpResponseMessage response, TimeLimit patience)
        {
            await ServerLink.EnsureSuccessAsync(response, patience.Token).ConfigureAwait(false);
            patience.Renew(Timeout.InfiniteTimeSpan);
            await response.Content.CopyToAsync(into, patience.Token).ConfigureAwait(false);
            return true;
        }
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

    private async Task<T> ReadAsync<T>(string route, TimeSpan wait, CancellationToken cancellationToken)
    {
        var request = _link.Request(HttpMethod.Get, route, HttpNames.Json);
        var body = await _link.FetchAsync(request, cancellationToken, Routes.Held(wait)).ConfigureAwait(false);
        return _link.Decode(() => JsonSerializer.Deserialize<T>(body, ApiJson.Options)) ?? throw _link.NotEmbers();
    }

    /// <summary>
    /// Reads the server-sent events of one connection. It never ends well: the end of the stream is a failure too.
    /// </summary>
    private Task<bool> FollowOnceAsync(string player, Action<Screen> show, CancellationToken cancellationToken)
    {
        var request = _link.Request(HttpMethod.Get, RouteOf(player, "screens?format=packets"), HttpNames.EventStream);
        return _link.ExchangeAsync(request, ReadEventsAsync, Waiting.Poll, cancellationToken);

        async Task<bool> ReadEventsAsync(HttpResponseMessage response, TimeLimit patience)
        {
            await ServerLink.EnsureSuccessAsync(response, patience.Token).ConfigureAwait(false);
            if (response.Content.Headers.ContentType?.MediaType != HttpNames.EventStream)
            {
                throw _link.NotEmbers();
            }

            await ResponseLines.ReadAsync(response, Take, patience.Token).ConfigureAwait(false);
            throw new HttpRequestException("The stream has ended.");

            void Take(ReadOnlySequence<byte> line)
            {
                patience.Renew(Waiting.Poll + ServerLink.AttemptTimeout);
                if (Encoding.UTF8.GetString(line).Split(": ", 2) is ["data", var data])
                {
                    show(_link.Decode(() => PacketCodec.ReadScreen(player, Convert.FromBase64String(data))));
                }
            }
        }
    }

    /// <summary>The screens that a connection gives, of which a slow reader gets only the newest.</summary>
    private async IAsyncEnumerable<Screen> NewestAsync(
        Func<Action<Screen>, CancellationToken, Task> connect,
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        _link.ThrowIfDisposed();
        var screens = Channel.CreateBounded<Screen>(
            new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        using var over = CancellationTokenSource.CreateLinkedTokenSource(_link.Disposal);
        var connection = RunAsync(over.Token);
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
            await connection.ConfigureAwait(false);
        }

        async Task RunAsync(CancellationToken stop)
        {
            try
            {
                await connect(screen => screens.Writer.TryWrite(screen), stop).ConfigureAwait(false);
            }
            catch (Exception e)
            {
                screens.Writer.TryComplete(stop.IsCancellationRequested ? null : e);
            }
        }
    }
}
