using System.Buffers;
using System.Net.WebSockets;

namespace Embers.Text;

/// <summary>
/// One connection of a viewer: it reads screens, sends input, measures the server's clock, and renews its token in place.
/// </summary>
internal sealed class ViewerSession(
    WebSocket socket,
    ServerClock clock,
    string token,
    Func<CancellationToken, Task<string>> getToken) : IDisposable
{
    public const WebSocketCloseStatus TokenRefused = (WebSocketCloseStatus)4001;

    private const int LongestMessage = 64 * 1024 * 1024;
    private static readonly TimeSpan ClockInterval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan BetweenDetails = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(100);

    private readonly TaskCompletionSource _greeted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly SemaphoreSlim _sending = new(1);
    private readonly TimeLimit _silence = new(Timeout.InfiniteTimeSpan, clock);
    private volatile bool _awaitsReply;
    private volatile Greeting? _greeting;
    private ScreenDecoder? _decoder;

    public InputOutbox Outbox { get; init; } = new();

    /// <summary>How long the server may stay silent after it is asked the time.</summary>
    public TimeSpan Patience { get; init; } = Timeout.InfiniteTimeSpan;

    /// <summary>Runs until the server closes the connection, and gives its reason.</summary>
    public async Task<string> RunAsync(Action<Screen> show, CancellationToken cancellationToken)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, _silence.Token);
        var upkeep = Task.WhenAll(KeepUpAsync(over.Token), SendInputAsync(over.Token), SendDetailsAsync(over.Token));
        try
        {
            try
            {
                await ReceiveAsync(show, over.Token).ConfigureAwait(false);
            }
            catch (WebSocketException) when (socket.CloseStatus == TokenRefused)
            {
                // In a browser, a read that is under way when the socket closes may fail instead of giving the close.
            }

            // A browser cannot read why a handshake was refused, so it is let in and then told.
            if (_greeting is null && socket.CloseStatus == TokenRefused)
            {
                throw new EmbersException(socket.CloseStatusDescription ?? "The server refused the token.");
            }

            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, cancellationToken).ConfigureAwait(false);
            return socket.CloseStatusDescription is { Length: > 0 } reason ? reason : "The server closed the connection.";
        }
        finally
        {
            await over.CancelAsync().ConfigureAwait(false);
            await upkeep.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public void Dispose()
    {
        _sending.Dispose();
        _silence.Dispose();
    }

    private async Task ReceiveAsync(Action<Screen> show, CancellationToken cancellationToken)
    {
        for (var message = new ArrayBufferWriter<byte>(); ;)
        {
            var part = await socket.ReceiveAsync(message.GetMemory(1024), cancellationToken).ConfigureAwait(false);
            if (part.MessageType is WebSocketMessageType.Close)
            {
                return;
            }

            _awaitsReply = false;
            _silence.Renew(Timeout.InfiniteTimeSpan);
            message.Advance(part.Count);
            if (message.WrittenCount > LongestMessage)
            {
                throw new EmbersException($"The server sent a packet of over {LongestMessage} bytes.");
            }

            if (part.EndOfMessage)
            {
                Read(message.WrittenMemory, show);
                message.ResetWrittenCount();
            }
        }
    }

    private void Read(ReadOnlyMemory<byte> bytes, Action<Screen> show)
    {
        for (var packet = new PacketReader(bytes); packet.MoveNext();)
        {
            if (packet.Type is PacketType.Greeting)
            {
                var greeting = Greeting.Read(packet);
                _greeting = greeting;
                if (_decoder is null)
                {
                    clock.Reset(greeting.Now);
                    _decoder = new ScreenDecoder(greeting.Player);
                    _greeted.SetResult();
                }
            }
            else if (packet.Type is PacketType.Clock)
            {
                clock.Measure(packet.Long("echo"), packet.Instant("time"));
            }
            else if (Apply(packet) is { } screen)
            {
                Outbox.Settle(screen);
                show(screen);
            }
        }
    }

    private Screen? Apply(PacketReader packet)
    {
        var decoder = _decoder ?? throw packet.Malformed("came before the greeting.");
        try
        {
            return decoder.Apply(packet);
        }
        catch (EmbersException e) when (packet.Type is PacketType.ChangeArguments)
        {
            // A server of another release may read some markup differently. The next connection asks for whole messages.
            Outbox.Understands = new(ProtocolFeatures.None);
            throw new IOException(e.Message);
        }
    }

    private async Task SendInputAsync(CancellationToken cancellationToken)
    {
        await _greeted.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
        ViewerInput[] sent = [];
        while (true)
        {
            // A press that is given again is equal to the first, and must still go.
            var (inputs, changed) = Outbox.Read();
            foreach (var input in inputs.Where(input => !sent.Any(each => ReferenceEquals(each, input))))
            {
                await SendAsync(input.WriteTo, cancellationToken).ConfigureAwait(false);
            }

            sent = inputs;
            await changed.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>A window that is being dragged changes in every frame, so the details go at most twice a second.</summary>
    private async Task SendDetailsAsync(CancellationToken cancellationToken)
    {
        await _greeted.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
        ViewerDetails? sent = null;
        while (true)
        {
            var (_, changed) = Outbox.Read();
            if (Outbox.Details is { } details && details != sent)
            {
                await SendAsync(details.WriteTo, cancellationToken).ConfigureAwait(false);
                sent = details;
                await Task.Delay(BetweenDetails, clock, cancellationToken).ConfigureAwait(false);
            }

            await changed.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Tries for a new token halfway through what is left of the old one, and again halfway through the rest.</summary>
    private async Task KeepUpAsync(CancellationToken cancellationToken)
    {
        await _greeted.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
        for (var lastTry = _greeting!.Now; ;)
        {
            if (!_awaitsReply)
            {
                _awaitsReply = true;
                _silence.Renew(Patience);
            }

            await SendAsync(writer => writer.Begin(PacketType.Clock).Long(clock.GetTimestamp()).End(), cancellationToken)
                .ConfigureAwait(false);
            var wait = lastTry + ((_greeting.TokenExpiresAt - lastTry) / 2) - clock.GetUtcNow();
            if (wait > TimeSpan.Zero)
            {
                await Task.Delay(wait < ClockInterval ? wait + ShortestWait : ClockInterval, clock, cancellationToken)
                    .ConfigureAwait(false);
                continue;
            }

            lastTry = clock.GetUtcNow();
            await RenewAsync(cancellationToken).ConfigureAwait(false);
            await Task.Delay(ShortestWait, clock, cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task RenewAsync(CancellationToken cancellationToken)
    {
        // If no token comes, the connection lasts as long as the old one does, and the next connection reports the cause.
        var asking = getToken(cancellationToken);
        await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (asking.IsCompletedSuccessfully && asking.Result != token)
        {
            token = asking.Result;
            await SendAsync(writer => writer.Begin(PacketType.Token).Text(token).End(), cancellationToken)
                .ConfigureAwait(false);
        }
    }

    private async Task SendAsync(Action<PacketWriter> write, CancellationToken cancellationToken)
    {
        using var writer = new PacketWriter();
        write(writer);
        await _sending.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            await socket
                .SendAsync(writer.Written, WebSocketMessageType.Binary, endOfMessage: true, cancellationToken)
                .ConfigureAwait(false);
        }
        finally
        {
            _sending.Release();
        }
    }
}
