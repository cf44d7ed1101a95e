using System.Net.WebSockets;
using Embers.Actors;
using Embers.Text;

namespace Embers.Host;

/// <summary>
/// The server's end of one viewer's connection. Nothing queues here: the next screen is taken only once the last has been sent,
/// and the engine keeps just the newest, so a viewer that stops reading holds two screens and one write, and delays no one.
/// </summary>
internal sealed class ViewerSocket(WebSocket socket, ViewerGrant grant, ViewerTokens tokens, TimeProvider clock) : IDisposable
{
    private const WebSocketCloseStatus TokenEnded = (WebSocketCloseStatus)4001;
    private const WebSocketCloseStatus TryAgainLater = (WebSocketCloseStatus)1013;
    private const int LongestFromViewer = 1024;
    private const int FlushAt = 16 * 1024;
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);

    private readonly SemaphoreSlim _sending = new(1);
    private readonly TaskCompletionSource<(WebSocketCloseStatus, string)> _end = new(
        TaskCreationOptions.RunContinuationsAsynchronously);

    public async Task RunAsync(IEmbers embers, ScreenTransform transform, CancellationToken serverStopping)
    {
        using var watching = new CancellationTokenSource();
        using var stopping = serverStopping.Register(() =>
            End(WebSocketCloseStatus.EndpointUnavailable, "The server is stopping."));
        using var expiry = clock.CreateTimer(
            _ => End(TokenEnded, "The token has expired."), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        await EndOnFailureAsync(GreetAsync(grant, expiry));
        var loops = Task.WhenAll(
            EndOnFailureAsync(SendScreensAsync(embers, transform, watching.Token)), EndOnFailureAsync(AnswerAsync(expiry)));

        var (status, reason) = await _end.Task;
        await watching.CancelAsync();

        // A viewer that has stopped reading never takes the farewell, so it is not waited for long.
        var farewell = Task.WhenAll(EndOnFailureAsync(CloseAsync(status, reason)), loops);
        await farewell.WaitAsync(Farewell, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!farewell.IsCompleted)
        {
            socket.Abort();
        }

        await farewell;
    }

    public void Dispose() => _sending.Dispose();

    private void End(WebSocketCloseStatus status, string reason) => _end.TrySetResult((status, reason));

    private async Task EndOnFailureAsync(Task work)
    {
        try
        {
            await work;
        }
        catch (Exception e) when (e is WebSocketException or IOException or OperationCanceledException or ObjectDisposedException
            or RefusedException)
        {
            End(TryAgainLater, "The screen cannot be had just now.");
        }
        finally
        {
            // Any other exception is a fault, which goes on to the server's log.
            if (work.IsFaulted)
            {
                End(WebSocketCloseStatus.InternalServerError, "The server met a fault.");
            }
        }
    }

    private async Task SendScreensAsync(IEmbers embers, ScreenTransform transform, CancellationToken cancellationToken)
    {
        using var writer = new PacketWriter();
        Screen? sent = null;
        await foreach (var newest in embers.WatchAsync(grant.Player, cancellationToken))
        {
            var screen = transform(newest);
            foreach (var change in ScreenChange.Between(sent, screen))
            {
                change.WriteTo(writer);
                if (writer.Length >= FlushAt)
                {
                    await FlushAsync(writer);
                }
            }

            writer.Frame(screen.At);
            await FlushAsync(writer);
            sent = screen;
        }

        End(TryAgainLater, "The screen cannot be had just now.");
    }

    private async Task AnswerAsync(ITimer expiry)
    {
        var buffer = new byte[LongestFromViewer];
        for (var length = 0; ;)
        {
            var part = await socket.ReceiveAsync(buffer.AsMemory(length), CancellationToken.None);
            length += part.Count;
            if (part.MessageType is WebSocketMessageType.Close)
            {
                End(WebSocketCloseStatus.NormalClosure, "");
                return;
            }

            if (part.EndOfMessage)
            {
                await AnswerAsync(buffer.AsMemory(0, length), expiry);
                length = 0;
            }
            else if (length == buffer.Length)
            {
                End(WebSocketCloseStatus.MessageTooBig, $"A viewer sends at most {LongestFromViewer} bytes at a time.");
                length = 0;
            }
        }
    }

    private async Task AnswerAsync(ReadOnlyMemory<byte> message, ITimer expiry)
    {
        try
        {
            for (var packet = new PacketReader(message); !_end.Task.IsCompleted && packet.MoveNext();)
            {
                await (packet.Type switch
                {
                    PacketType.Clock => TellTimeAsync(packet.Long("echo")),
                    PacketType.Token => RenewAsync(tokens.Read(packet.Text("token")), expiry),
                    _ => throw packet.Malformed("is not for a viewer to send."),
                });
            }
        }
        catch (EmbersException e)
        {
            End(WebSocketCloseStatus.PolicyViolation, e.Message);
        }
    }

    private Task RenewAsync(ViewerGrant? renewed, ITimer expiry)
    {
        if (renewed?.Player == grant.Player)
        {
            return GreetAsync(renewed, expiry);
        }

        End(TokenEnded, "The new token is not one for this player.");
        return Task.CompletedTask;
    }

    private async Task GreetAsync(ViewerGrant current, ITimer expiry)
    {
        var now = clock.GetUtcNow();
        expiry.Change(TimeSpan.FromTicks(Math.Max(0, (current.ExpiresAt - now).Ticks)), Timeout.InfiniteTimeSpan);
        using var writer = new PacketWriter();
        new Greeting(current.Player, now, current.ExpiresAt).WriteTo(writer);
        await FlushAsync(writer);
    }

    private async Task TellTimeAsync(long echo)
    {
        using var writer = new PacketWriter();
        writer.Begin(PacketType.Clock).Long(echo).Instant(clock.GetUtcNow()).End();
        await FlushAsync(writer);
    }

    private async ValueTask FlushAsync(PacketWriter writer)
    {
        await _sending.WaitAsync();
        try
        {
            await socket.SendAsync(writer.Written, WebSocketMessageType.Binary, endOfMessage: true, CancellationToken.None);
            writer.Clear();
        }
        finally
        {
            _sending.Release();
        }
    }

    private async Task CloseAsync(WebSocketCloseStatus status, string reason)
    {
        await _sending.WaitAsync();
        try
        {
            await socket.CloseOutputAsync(status, reason, CancellationToken.None);
        }
        finally
        {
            _sending.Release();
        }
    }
}
