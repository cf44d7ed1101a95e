using System.Buffers;
using Google.Protobuf;

namespace Embers.Persistence;

/// <summary>An event as its row holds it. <c>Created</c> is its instant in .NET ticks, as the journal plugin has it.</summary>
internal readonly record struct EncodedEvent(long Created, string Manifest, ReadOnlyMemory<byte> Bytes)
{
    /// <summary>"EMB" in ASCII: the serializer that every row names.</summary>
    public const int SerializerId = 0x454D42;

    /// <summary>Its bytes are at the end of the buffer, and hold until that is reset.</summary>
    public static EncodedEvent Of(EntityEvent happened, ArrayBufferWriter<byte>? buffer = null)
    {
        buffer ??= new();
        var start = buffer.WrittenCount;
        var stored = EventFormat.ToStored(happened);
        stored.WriteTo(buffer);
        return new(happened.At.UtcTicks, EventFormat.Manifest(stored), buffer.WrittenMemory[start..]);
    }
}

/// <summary>The number of the first event that a write adds to a log.</summary>
internal readonly record struct LogStart(string Log, long First);

internal readonly record struct NewRow(string Log, long Sequence, EncodedEvent Event);

/// <summary>Events for the ends of one or more logs, which are stored all or none.</summary>
internal class LogWrite(LogStart[] starts)
{
    public LogStart[] Starts { get; } = starts;

    public NewRow[] Rows { get; set; } = [];

    /// <summary>Set if the write was not stored, or may not have been.</summary>
    public Exception? Failure { get; set; }

    /// <summary>The fence: fails the write unless it follows the last stored event of each of its logs.</summary>
    public bool Follows(Func<string, long> lastStoredOf)
    {
        foreach (var (log, first) in Starts)
        {
            var last = lastStoredOf(log);
            if (first != last + 1)
            {
                Failure = new FencedException(log, first, last);
                return false;
            }
        }

        return true;
    }
}
