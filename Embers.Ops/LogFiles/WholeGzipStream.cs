using System.IO.Compression;

namespace Embers.Ops;

/// <summary>
/// Unpacks gzip, and throws if it is cut off, which .NET's own stream takes for the end. At the end it feeds in one more gzip
/// member, whose text comes out only if the member before it was whole.
/// </summary>
internal sealed class WholeGzipStream : ReadOnlyStream
{
    private static readonly byte[] ProbeText = [.. "The end of the input."u8];

    private readonly PrefixedStream _packed;
    private readonly GZipStream _gzip;
    private bool _isWhole;

    public WholeGzipStream(PrefixedStream packed)
    {
        _packed = packed;
        _gzip = new GZipStream(packed, CompressionMode.Decompress);
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        try
        {
            var read = _isWhole ? 0 : _gzip.Read(buffer, offset, count);
            if (read == 0 && count > 0 && !_isWhole)
            {
                Probe();
            }

            return read;
        }
        catch (InvalidDataException e)
        {
            throw new InvalidDataException("The gzip data is cut off or damaged.", e);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        base.Dispose(disposing);
    }

    private void Probe()
    {
        using var member = new MemoryStream();
        using (var packer = new GZipStream(member, CompressionLevel.Fastest))
        {
            packer.Write(ProbeText);
        }

        _packed.Prefix = member.ToArray();
        var text = new byte[ProbeText.Length];
        _gzip.ReadAtLeast(text, text.Length, throwOnEndOfStream: false);
        if (!text.AsSpan().SequenceEqual(ProbeText))
        {
            throw new InvalidDataException();
        }

        _isWhole = true;
    }
}
