using Embers.Text;
using Google.Protobuf;
using static Embers.Persistence.ValueFormat;

namespace Embers.Persistence;

/// <summary>States to and from the bytes of <c>log.proto</c>.</summary>
internal static class SnapshotFormat
{
    public static byte[] Encode(EntityState state) => new Stored.Snapshot
    {
        Sequence = state.Sequence,
        At = Write(state.At),
        Showing = { state.Showing.Select(WriteShown) },
        Epoch = state.Epoch,
        Waiting = Write(state.Waiting),
        Channels = { state.Channels },
        Groups = { state.Groups },
        Hidden = Write(state.Hidden),
        Session = state.Session,
        InSession = state.InSession,
        PrunedKeys = { state.PrunedKeys.Select(keyed => ByteString.CopyFrom(EventFormat.Encode(keyed))) },
    }.ToByteArray();

    /// <exception cref="InvalidDataException">The bytes are not a snapshot.</exception>
    public static EntityState Decode(EntityId entity, ReadOnlySpan<byte> bytes)
    {
        try
        {
            var stored = Stored.Snapshot.Parser.ParseFrom(bytes);
            return new EntityState(entity)
            {
                Sequence = stored.Sequence,
                At = Instant(stored.At),
                Showing = [.. stored.Showing.Select(shown => ReadShown(entity, shown))],
                Epoch = stored.Epoch,
                Waiting = [.. Read(stored.Waiting ?? new())],
                Channels = [.. stored.Channels],
                Groups = [.. stored.Groups],
                Hidden = Read(stored.Hidden ?? new()),
                Session = stored.Session,
                InSession = stored.InSession,
                PrunedKeys = [.. stored.PrunedKeys.Select(keyed => EventFormat.Decode(keyed.Span))],
            };
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw new InvalidDataException("its bytes are damaged", e);
        }
    }

    private static Stored.Shown WriteShown(ShownMessage shown) => new()
    {
        Content = Write(shown.Id, shown.OnScreen.Message, shown.OnScreen.ExpiresAt),
        OpenedAt = Write(shown.OnScreen.OpenedAt),
        RevealedFrom = Write(shown.OnScreen.RevealedFrom),
        Serial = shown.Serial,
    };

    private static ShownMessage ReadShown(EntityId entity, Stored.Shown shown)
    {
        var content = shown.Content ?? throw new FormatException("A message has no content.");
        var message = new ScreenMessage(content.Id, MessageOf(content.Message), Instant(shown.OpenedAt), ExpiryOf(content))
        {
            RevealedFrom = Instant(shown.RevealedFrom),
            Group = entity.Group,
            Channel = entity.Channel,
        };
        return new ShownMessage(message, shown.Serial);
    }
}
