namespace Embers.Ops;

/// <summary>A stream that can only be read forwards.</summary>
internal abstract class ReadOnlyStream : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}

/// <summary>Gives some bytes, and then those of another stream, which it leaves open.</summary>
internal sealed class PrefixedStream(Stream rest) : ReadOnlyStream
{
    /// <summary>What the next reads give first.</summary>
    public ReadOnlyMemory<byte> Prefix { get; set; }

    /// <summary>A stream of the same bytes, whose <see cref="Prefix"/> shows how it starts.</summary>
    public static PrefixedStream Peek(Stream input, int count)
    {
        var start = new byte[count];
        var read = input.ReadAtLeast(start, count, throwOnEndOfStream: false);
        return new(input) { Prefix = start.AsMemory(0, read) };
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (Prefix.IsEmpty)
        {
            return rest.Read(buffer, offset, count);
        }

        var length = Math.Min(count, Prefix.Length);
        Prefix[..length].CopyTo(buffer.AsMemory(offset));
        Prefix = Prefix[length..];
        return length;
    }
}
