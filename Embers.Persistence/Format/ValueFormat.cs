using System.Collections.Immutable;
using Embers.Text;
using Google.Protobuf;

namespace Embers.Persistence;

/// <summary>The stored form of the values that events and snapshots both hold.</summary>
internal static class ValueFormat
{
    public static bool IsDamage(Exception e) =>
        e is InvalidProtocolBufferException or ArgumentOutOfRangeException or FormatException;

    public static long Write(DateTimeOffset instant) => instant.ToUnixTimeMilliseconds();

    public static DateTimeOffset Instant(long milliseconds) => DateTimeOffset.FromUnixTimeMilliseconds(milliseconds);

    /// <summary>A fold never looks inside a message, so it is decoded only if someone reads it.</summary>
    public static Message MessageOf(ByteString bytes) => Message.FromStored(bytes.Memory);

    public static DateTimeOffset? ExpiryOf(Stored.Content content) => content.HasExpiresAt ? Instant(content.ExpiresAt) : null;

    public static Stored.Content Write(string id, Message message, DateTimeOffset? expiresAt, bool textChanged = false)
    {
        var content = new Stored.Content { Id = id, Message = BytesOf(message), TextChanged = textChanged };
        if (expiresAt is { } instant)
        {
            content.ExpiresAt = Write(instant);
        }

        return content;
    }

    public static Stored.Steps Write(IEnumerable<Step> steps) =>
        new() { Steps_ = { steps.Select(step => new Stored.StepEntries { Messages = { step.Messages.Select(WriteEntry) } }) } };

    public static ImmutableArray<Step> Read(Stored.Steps steps) =>
        [.. steps.Steps_.Select(step => new Step([.. step.Messages.Select(ReadEntry)]))];

    public static Stored.HiddenList Write(ImmutableArray<HiddenMessage> hidden) =>
        new()
        {
            Messages =
            {
                hidden.Select(h => new Stored.Hidden
                {
                    PersistenceId = h.Entity.ToString(),
                    Id = h.Id,
                    Serial = h.Serial,
                }),
            },
        };

    public static ImmutableArray<HiddenMessage> Read(Stored.HiddenList hidden) =>
        [.. hidden.Messages.Select(h => new HiddenMessage(EntityId.Parse(h.PersistenceId), h.Id, h.Serial))];

    private static ByteString BytesOf(Message message) => UnsafeByteOperations.UnsafeWrap(message.ToNbt());

    private static Stored.StepEntry WriteEntry(StepMessage entry) => new()
    {
        Id = entry.Id,
        Message = BytesOf(entry.Message),
        Ticks = entry.Duration.Ticks ?? 0,
        IsDefaultDuration = entry.IsDefaultDuration,
    };

    private static StepMessage ReadEntry(Stored.StepEntry entry) =>
        new(entry.Id, MessageOf(entry.Message), entry.Ticks == 0 ? Duration.Forever : entry.Ticks, entry.IsDefaultDuration);
}
