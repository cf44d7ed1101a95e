using System.Net.WebSockets;

namespace Embers.AspNetCore;

/// <summary>The code and the reason with which a viewer's socket is closed.</summary>
internal sealed record SocketEnding(WebSocketCloseStatus Status, string Reason)
{
    public static SocketEnding ViewerLeft { get; } = new(WebSocketCloseStatus.NormalClosure, "");

    public static SocketEnding Stopping { get; } = new(WebSocketCloseStatus.EndpointUnavailable, "The server is stopping.");

    public static SocketEnding Fault { get; } = new(WebSocketCloseStatus.InternalServerError, "The server met a fault.");

    public static SocketEnding NoScreen { get; } = TryLater("The screen cannot be had just now.");

    public static SocketEnding Token(string reason) => new((WebSocketCloseStatus)4001, reason);

    public static SocketEnding TryLater(string reason) => new((WebSocketCloseStatus)1013, reason);

    public static SocketEnding Misuse(string reason) => new(WebSocketCloseStatus.PolicyViolation, reason);
}
