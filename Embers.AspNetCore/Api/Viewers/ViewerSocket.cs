using System.Data.Common;
using System.Net.WebSockets;
using System.Threading.RateLimiting;
using Embers.Actors;
using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>What every viewer's socket uses.</summary>
internal sealed record ViewerServices(
    EmbersEngine Engine,
    TokenCheck Tokens,
    ServerSettings Settings,
    ScreenTransform Transform,
    TimeProvider Clock,
    IHostApplicationLifetime Lifetime)
{
    public SharedChanges Shared { get; } = new();
}

/// <summary>
/// The server's end of one viewer's connection. Nothing queues here: the next screen is taken only once the last has been sent,
/// and the engine keeps just the newest, so a viewer that stops reading holds two screens and one write, and delays no one.
/// </summary>
internal sealed class ViewerSocket(WebSocket socket, Seat seat, SignsOfLife signs, ViewerServices services) : IDisposable
{
    private const int SecondsOfBurst = 5;

    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan WaitForPong = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan WaitForScreen = TimeSpan.FromSeconds(10);

    private readonly ViewerOutput _output = new(socket, services.Shared);
    private readonly DetailsRecorder _details = new(services.Engine, seat.Grant.Player);
    private readonly TokenBucketRateLimiter _packets = TokenBuckets.Create(
        services.Settings.Viewers.PacketsPerSecond,
        TimeSpan.FromSeconds(1),
        burst: int.CreateSaturating((long)services.Settings.Viewers.PacketsPerSecond * SecondsOfBurst));

    private readonly ITimer _expiry = services.Clock.CreateTimer(
        _ => seat.End(SocketEnding.Token(TokenCheck.Expired)), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

    private bool IsEnding => seat.Ending.IsCompleted;

    public async Task RunAsync(bool isReady, ViewerDetails? details, TaskCompletionSource firstScreen)
    {
        if (details is not null)
        {
            _details.Add(details);
        }

        using var stopping = services.Lifetime.ApplicationStopping.Register(() => seat.End(SocketEnding.Stopping));
        await EndOnFailureAsync(GreetAsync());
        using var viewer = services.Engine.AttachViewer(seat.Grant.Player, isReady, CheckLinkAsync);
        var loops = Task.WhenAll(EndOnFailureAsync(SendScreensAsync(viewer, firstScreen)), EndOnFailureAsync(ReceiveAsync(viewer)));

        var ending = await seat.Ending;
        viewer.Leave(LastSignOfLife());
        _details.Complete();

        // A viewer that has stopped reading never takes the farewell, so it is not waited for long.
        var farewell = Task.WhenAll(EndOnFailureAsync(_output.CloseAsync(ending)), loops);
        await farewell.WaitAsync(Farewell, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!farewell.IsCompleted)
        {
            socket.Abort();
        }

        await farewell;
    }

    public void Dispose()
    {
        _expiry.Dispose();
        _output.Dispose();
        _packets.Dispose();
    }

    private async Task<DateTimeOffset?> CheckLinkAsync()
    {
        var lastSeen = services.Clock.GetUtcNow() - signs.Silence;
        return await signs.AnswersPingAsync(WaitForPong) ? null : lastSeen;
    }

    /// <summary>Null unless the viewer has let a ping go unanswered, since one that has not was there until now.</summary>
    private DateTimeOffset? LastSignOfLife()
    {
        var now = services.Clock.GetUtcNow();
        var silence = signs.Silence;
        return silence > services.Settings.PingInterval * 1.5 ? now - silence : null;
    }

    private async Task EndOnFailureAsync(Task work)
    {
        try
        {
            await work;
        }
        catch (Exception e) when (e is WebSocketException or IOException or OperationCanceledException or ObjectDisposedException
            or RefusedException or TimeoutException or DbException)
        {
            seat.End(SocketEnding.NoScreen);
        }
        finally
        {
            // Any other exception is a fault, which goes on to the server's diagnostic log.
            if (work.IsFaulted)
            {
                seat.End(SocketEnding.Fault);
            }
        }
    }

    private async Task SendScreensAsync(AttachedViewer viewer, TaskCompletionSource firstScreen)
    {
        var isOpen = await viewer.Screens.WaitToReadAsync().AsTask().WaitAsync(WaitForScreen);
        firstScreen.TrySetResult();
        _ = EndOnFailureAsync(_details.RunAsync());
        while (isOpen && !IsEnding)
        {
            if (viewer.Screens.TryRead(out var screen))
            {
                await _output.ShowAsync(services.Transform(screen));
            }

            isOpen = await viewer.Screens.WaitToReadAsync();
        }

        // The engine ends the screens of a player who is erased, and the erase has ended their tokens.
        var isEnded = !IsEnding && await services.Tokens.IsEndedAsync(seat.Grant, CancellationToken.None);
        seat.End(isEnded ? SocketEnding.Token(TokenCheck.Ended) : SocketEnding.NoScreen);
    }

    // It reads until the viewer closes, also after the server has, since that is how a close is acknowledged.
    private async Task ReceiveAsync(AttachedViewer viewer)
    {
        var buffer = new byte[256];
        var length = 0;
        while (true)
        {
            var part = await socket.ReceiveAsync(buffer.AsMemory(length), CancellationToken.None);
            length += part.Count;
            if (part.MessageType is WebSocketMessageType.Close)
            {
                seat.End(SocketEnding.ViewerLeft);
                return;
            }

            if (part.EndOfMessage)
            {
                await TakeAsync(buffer.AsMemory(0, length), viewer);
                length = 0;
            }
            else if (length == InputCodec.MaxLength)
            {
                seat.End(
                    new(WebSocketCloseStatus.MessageTooBig, $"A viewer sends at most {InputCodec.MaxLength} bytes at a time."));
                length = 0;
            }
            else if (length == buffer.Length)
            {
                Array.Resize(ref buffer, InputCodec.MaxLength);
            }
        }
    }

    private async Task TakeAsync(ReadOnlyMemory<byte> message, AttachedViewer viewer)
    {
        try
        {
            var packet = new PacketReader(message);
            var hasPacket = packet.MoveNext();

            // An empty message counts against the limit too.
            while (IsWithinRate() && hasPacket)
            {
                await TakeAsync(packet, viewer);
                if (!packet.MoveNext())
                {
                    return;
                }
            }
        }
        catch (EmbersException e)
        {
            seat.End(SocketEnding.Misuse(e.Message));
        }
    }

    private bool IsWithinRate()
    {
        if (!IsEnding && !_packets.TryTake())
        {
            seat.End(SocketEnding.Misuse("This viewer sends too much (embers.server.viewer-packets-per-second)."));
        }

        return !IsEnding;
    }

    private Task TakeAsync(PacketReader packet, AttachedViewer viewer)
    {
        switch (InputCodec.Read(packet))
        {
            case MessageInput input:
                return PassOnAsync(input);
            case ReadyInput ready:
                viewer.SetReady(ready.IsReady);
                return Task.CompletedTask;
            case ViewerDetails details:
                _details.Add(details);
                return Task.CompletedTask;
            case UnderstandsInput understands:
                _output.Understands = understands.Features;
                return Task.CompletedTask;
        }

        return packet.Type switch
        {
            PacketType.Clock => _output.TellTimeAsync(packet.Long("echo"), services.Clock.GetUtcNow()),
            PacketType.Token => RenewAsync(packet.Text("token")),
            _ => throw packet.Malformed("is not for a viewer to send."),
        };
    }

    /// <summary>
    /// The player is always the token's. The engine refuses what is stale or not on offer, and that is no error.
    /// </summary>
    private async Task PassOnAsync(MessageInput input)
    {
        var command = input.ToCommand(seat.Grant.Player);
        if (await services.Engine.SendOnceAsync(command with { Source = "viewer" }) is Refused { IsTransient: true })
        {
            // A viewer sends what is unconfirmed again when it reconnects, so the press is not lost.
            seat.End(SocketEnding.TryLater("The input cannot be taken just now."));
        }
    }

    private async Task RenewAsync(string token)
    {
        var (renewed, cause) = await services.Tokens.CheckAsync(token, CancellationToken.None);
        if (renewed?.Player != seat.Grant.Player)
        {
            seat.End(SocketEnding.Token(renewed is null ? cause : "The new token is not one for this player."));
            return;
        }

        seat.Grant = renewed;
        await GreetAsync();
    }

    private Task GreetAsync()
    {
        var (player, expiresAt, _) = seat.Grant;
        var now = services.Clock.GetUtcNow();
        _expiry.Change(expiresAt > now ? expiresAt - now : TimeSpan.Zero, Timeout.InfiniteTimeSpan);
        return _output.GreetAsync(new Greeting(player, now, expiresAt));
    }
}
