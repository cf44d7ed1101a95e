using System.Buffers;

namespace Embers.Actors;

/// <summary>Reads a response line by line, as it arrives.</summary>
internal static class ResponseLines
{
    private const int LongestLine = 128 * 1024 * 1024;

    /// <summary>Hands over each whole line, without its end. The bytes are good only during the call.</summary>
    public static async Task ReadAsync(
        HttpResponseMessage response,
        Action<ReadOnlyMemory<byte>> take,
        CancellationToken cancellationToken)
    {
        var stream = await response.Content.ReadAsStreamAsync(cancellationToken).ConfigureAwait(false);
        var buffer = ArrayPool<byte>.Shared.Rent(16 * 1024);
        var held = 0;
        try
        {
            while (true)
            {
                var read = await ReadSomeAsync(stream, buffer.AsMemory(held), cancellationToken).ConfigureAwait(false);
                if (read == 0)
                {
                    return;
                }

                var rest = buffer.AsMemory(0, held + read);
                while (rest.Span.IndexOf((byte)'\n') is >= 0 and var end)
                {
                    take(rest[..end]);
                    rest = rest[(end + 1)..];
                }

                rest.CopyTo(buffer);
                held = rest.Length;
                if (held == buffer.Length)
                {
                    buffer = Doubled(buffer);
                }
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private static async ValueTask<int> ReadSomeAsync(Stream stream, Memory<byte> into, CancellationToken cancellationToken)
    {
        try
        {
            return await stream.ReadAsync(into, cancellationToken).ConfigureAwait(false);
        }
        catch (IOException e)
        {
            throw new HttpRequestException(e.Message, e);
        }
    }

    private static byte[] Doubled(byte[] full)
    {
        if (full.Length >= LongestLine)
        {
            throw new HttpRequestException($"The answer has a line of over {LongestLine} bytes.");
        }

        var larger = ArrayPool<byte>.Shared.Rent(2 * full.Length);
        full.CopyTo(larger, 0);
        ArrayPool<byte>.Shared.Return(full);
        return larger;
    }
}
