using System.Buffers;
using System.IO.Pipelines;

namespace Embers.Actors;

/// <summary>Reads a response line by line, as it arrives.</summary>
internal static class ResponseLines
{
    private const int LongestLine = 128 * 1024 * 1024;

    /// <summary>Hands over each whole line, without its end. The bytes are good only during the call.</summary>
    public static async Task ReadAsync(
        HttpResponseMessage response, Action<ReadOnlySequence<byte>> take, CancellationToken cancellationToken)
    {
        var reader = PipeReader.Create(await response.Content.ReadAsStreamAsync(cancellationToken).ConfigureAwait(false));
        try
        {
            ReadResult read;
            do
            {
                read = await reader.ReadAsync(cancellationToken).ConfigureAwait(false);
                var rest = TakeLines(read.Buffer, take);
                reader.AdvanceTo(rest.Start, rest.End);
            }
            while (!read.IsCompleted);
        }
        catch (IOException e)
        {
            throw new HttpRequestException(e.Message, e);
        }
        finally
        {
            await reader.CompleteAsync().ConfigureAwait(false);
        }
    }

    private static ReadOnlySequence<byte> TakeLines(ReadOnlySequence<byte> bytes, Action<ReadOnlySequence<byte>> take)
    {
        var lines = new SequenceReader<byte>(bytes);
        while (lines.TryReadTo(out ReadOnlySequence<byte> line, (byte)'\n'))
        {
            take(line);
        }

        return lines.Remaining <= LongestLine
            ? lines.UnreadSequence
            : throw new HttpRequestException($"The answer has a line of over {LongestLine} bytes.");
    }
}
