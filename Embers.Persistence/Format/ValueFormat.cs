using System.Collections.Immutable;
using Embers.Text;
using Google.Protobuf;

namespace Embers.Persistence;

/// <summary>The stored form of the values that events and snapshots both hold.</summary>
internal static class ValueFormat
{
    public static bool IsDamage(Exception e) =>
        e is InvalidProtocolBufferException or ArgumentOutOfRangeException or FormatException or OverflowException
            or EmbersException;

    public static long Write(DateTimeOffset instant) => instant.ToUnixTimeMilliseconds();

    public static DateTimeOffset Instant(long milliseconds) => DateTimeOffset.FromUnixTimeMilliseconds(milliseconds);

    public static DateTimeOffset? Instant(bool isPresent, long milliseconds) => isPresent ? Instant(milliseconds) : null;

    /// <summary>A fold seldom looks inside a message, so it is decoded only if someone reads it.</summary>
    public static Message MessageOf(ByteString bytes) =>
        bytes.IsEmpty ? throw new FormatException("A message has no bytes.") : Message.FromStored(bytes.Memory);

    public static DateTimeOffset? ExpiryOf(Stored.Content content) => Instant(content.HasExpiresAt, content.ExpiresAt);

    public static Stored.Content Write(string id, Message message, DateTimeOffset? expiresAt, Origin origin = default)
    {
        var content = new Stored.Content { Id = id, Message = BytesOf(message), Origin = Write(origin) };
        if (expiresAt is { } instant)
        {
            content.ExpiresAt = Write(instant);
        }

        return content;
    }

    public static Stored.HiddenList Write(ImmutableArray<HiddenMessage> hidden, ImmutableArray<string> channels) => new()
    {
        Messages =
            { hidden.Select(h => new Stored.Hidden { PersistenceId = h.Entity.ToString(), Id = h.Id, Serial = h.Serial }) },
        Channels = { channels },
    };

    public static ImmutableArray<HiddenMessage> Read(Stored.HiddenList hidden) =>
        [.. hidden.Messages.Select(h => new HiddenMessage(EntityId.Parse(h.PersistenceId), h.Id, h.Serial))];

    public static ByteString BytesOf(Message message) => UnsafeByteOperations.UnsafeWrap(message.ToNbt());

    public static Duration DurationOf(int ticks) => ticks == 0 ? Duration.Forever : ticks;

    public static Stored.Origin? Write(Origin origin)
    {
        if (origin == default)
        {
            return null;
        }

        var stored = new Stored.Origin { Sending = origin.Sending, Question = origin.Question, HasCheckpoint = origin.HasCheckpoint };
        if (origin.Label is not null)
        {
            stored.Label = origin.Label;
        }

        return stored;
    }

    public static Origin Read(Stored.Origin? stored) => stored is null
        ? default
        : new(stored.Sending, stored.HasLabel ? stored.Label : null) { Question = stored.Question, HasCheckpoint = stored.HasCheckpoint };

    public static ByteString Write(ViewerDetails? details) =>
        details is null ? ByteString.Empty : UnsafeByteOperations.UnsafeWrap(DetailsCodec.ToBytes(details));
}
