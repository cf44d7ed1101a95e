using System.Buffers;

namespace Embers.Persistence;

/// <summary>An event as its row holds it. <c>Created</c> is its instant in .NET ticks, as the journal plugin has it.</summary>
internal readonly record struct EncodedEvent(long Created, string Manifest, ReadOnlyMemory<byte> Bytes)
{
    /// <summary>"EMB" in ASCII: the serializer that every row names.</summary>
    public const int SerializerId = 0x454D42;

    public static EncodedEvent Of(EntityEvent happened) =>
        new(happened.At.UtcTicks, EventFormat.Manifest(happened), EventFormat.Encode(happened));

    /// <summary>Its bytes are at the end of the buffer, and hold until that is reset.</summary>
    public static EncodedEvent Of(EntityEvent happened, ArrayBufferWriter<byte> buffer) =>
        new(happened.At.UtcTicks, EventFormat.Manifest(happened), EventFormat.Encode(happened, buffer));
}

/// <summary>Events for the end of one log, which are stored all or none.</summary>
/// <param name="log">The log's id.</param>
/// <param name="first">The number of the first event.</param>
internal class LogWrite(string log, long first)
{
    public string Log { get; } = log;

    public long First { get; } = first;

    public EncodedEvent[] Events { get; set; } = [];

    /// <summary>Set if the write was not stored, or may not have been.</summary>
    public Exception? Failure { get; set; }
}
