using System.Buffers;
using System.Net.WebSockets;

namespace Embers.Text;

/// <summary>One connection of a viewer: it reads screens, measures the server's clock, and renews its token in place.</summary>
internal sealed class ViewerSession(
    WebSocket socket,
    ServerClock clock,
    string token,
    Func<CancellationToken, Task<string>> getToken)
{
    private const int LongestMessage = 64 * 1024 * 1024;
    private static readonly TimeSpan ClockInterval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(100);

    private readonly TaskCompletionSource _greeted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Greeting? _greeting;
    private ScreenDecoder? _decoder;

    /// <summary>Runs until the server closes the connection, and gives its reason.</summary>
    public async Task<string> RunAsync(Action<Screen> show, CancellationToken cancellationToken)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var upkeep = KeepUpAsync(over.Token);
        try
        {
            await ReceiveAsync(show, cancellationToken).ConfigureAwait(false);
            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, cancellationToken).ConfigureAwait(false);
            return socket.CloseStatusDescription is { Length: > 0 } reason ? reason : "The server closed the connection.";
        }
        finally
        {
            await over.CancelAsync().ConfigureAwait(false);
            await upkeep.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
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
                var greeting = _greeting = Greeting.Read(packet);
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
            else if ((_decoder ?? throw packet.Malformed("came before the greeting.")).Apply(packet) is { } screen)
            {
                show(screen);
            }
        }
    }

    /// <summary>Tries for a new token halfway through what is left of the old one, and again halfway through the rest.</summary>
    private async Task KeepUpAsync(CancellationToken cancellationToken)
    {
        await _greeted.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
        for (var lastTry = _greeting!.Now; ;)
        {
            await SendAsync(writer => writer.Begin(PacketType.Clock).Long(clock.GetTimestamp()), cancellationToken)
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
            await SendAsync(writer => writer.Begin(PacketType.Token).Text(token), cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task SendAsync(Func<PacketWriter, PacketWriter> write, CancellationToken cancellationToken)
    {
        using var writer = new PacketWriter();
        write(writer).End();
        await socket
            .SendAsync(writer.Written, WebSocketMessageType.Binary, endOfMessage: true, cancellationToken)
            .ConfigureAwait(false);
    }
}
