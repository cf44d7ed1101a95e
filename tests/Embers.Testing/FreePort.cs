using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace Embers.Testing;

/// <summary>
/// Ports for servers that must be told theirs before they start, or must get the same one again after a restart.
/// </summary>
public static class FreePort
{
    // Below the range that the system hands to outgoing connections, so none takes a port while its server is down.
    private const int First = 12000;
    private const int Count = 20000;

    private static int _last = RandomNumberGenerator.GetInt32(Count);

    public static int Next()
    {
        while (true)
        {
            var port = First + (Interlocked.Increment(ref _last) % Count);
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException e) when (e.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Someone else's.
            }
        }
    }
}
