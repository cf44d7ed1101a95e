using System.Collections.Immutable;
using Embers.Text;
using Google.Protobuf;
using static Embers.Persistence.ValueFormat;

namespace Embers.Persistence;

/// <summary>States to and from the bytes of <c>log.proto</c>.</summary>
internal static class SnapshotFormat
{
    public static byte[] Encode(EntityState state, KeyDigest? digest = null)
    {
        var stored = new Stored.Snapshot
        {
            Sequence = state.Sequence,
            At = Write(state.At),
            Showing = { state.Showing.Select(StepFormat.WriteShown) },
            Epoch = state.Epoch,
            Waiting = StepFormat.Write(state.Waiting),
            Channels = { state.Channels },
            Groups = { state.Groups },
            Hidden = Write(state.Hidden, channels: []),
            Session = state.Session,
            InSession = state.InSession,
            Viewer = Write(state.Viewer),
            Viewers = { state.Viewers.Length > 1 ? state.Viewers.Select(Write) : [] },
            PrunedKeys = { state.PrunedKeys.Select(WriteEvent) },
            IsPaused = state.IsPaused,
            IsWhileWatched = state.IsWhileWatched,
            Reveals = { state.Reveals.Select(WriteEvent) },
            KeptKeys = { state.KeptKeys.Select(WriteKey) },
        };
        if (state.ClosedAllAt is { } closed)
        {
            stored.ClosedAllAt = Write(closed);
        }

        if (state.SeenAt is { } seen)
        {
            stored.SeenAt = Write(seen);
        }

        if (state.Checkpoint is var (text, (id, sending)))
        {
            stored.Checkpoint = new() { Text = text, Id = id, Sending = sending };
        }

        if (digest is not null)
        {
            stored.Digest = new() { After = digest.After, Hashes = { digest.Hashes }, UnlistedChannels = { digest.UnlistedChannels } };
        }

        return stored.ToByteArray();
    }

    /// <summary>The digest in the snapshot of an event; null if it has none, or is damaged.</summary>
    public static KeyDigest? DecodeDigest(long sequence, ReadOnlySpan<byte> bytes)
    {
        try
        {
            return Stored.SnapshotDigest.Parser.ParseFrom(bytes).Digest is { } stored
                ? new KeyDigest(stored.After, sequence, [.. stored.Hashes], [.. stored.UnlistedChannels])
                : null;
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }

    /// <exception cref="InvalidDataException">The bytes are not a snapshot.</exception>
    public static EntityState Decode(EntityId entity, ReadOnlySpan<byte> bytes)
    {
        try
        {
            return Read(entity, Stored.Snapshot.Parser.ParseFrom(bytes));
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw new InvalidDataException("its bytes are damaged", e);
        }
    }

    private static EntityState Read(EntityId entity, Stored.Snapshot stored)
    {
        var waiting = StepFormat.Read(entity, stored.Waiting ?? new());
        var hasClosedAll = stored.HasClosedAllAt || (entity.Channel is null && stored.Epoch > 0);
        return new EntityState(entity)
        {
            Sequence = stored.Sequence,
            At = Instant(stored.At),
            Showing = [.. stored.Showing.Select(shown => StepFormat.ReadShown(entity, shown))],
            Epoch = stored.Epoch,
            ClosedAllAt = Instant(hasClosedAll, stored.HasClosedAllAt ? stored.ClosedAllAt : stored.At),
            Waiting = [.. waiting],
            DropAt = waiting.Min(step => step.NotAfter),
            Channels = [.. stored.Channels],
            Groups = [.. stored.Groups],
            Hidden = ValueFormat.Read(stored.Hidden ?? new()),
            Session = stored.Session,
            InSession = stored.InSession,
            Viewer = stored.Viewer.IsEmpty ? null : DetailsCodec.FromBytes(stored.Viewer.Memory),
            Viewers = stored.Viewer.IsEmpty
                ? []
                : [.. stored.Viewers.DefaultIfEmpty(stored.Viewer).Select(viewer => DetailsCodec.FromBytes(viewer.Memory))],
            PrunedKeys = [.. stored.PrunedKeys.Select(ReadEvent)],
            IsPaused = stored.IsPaused,
            IsWhileWatched = stored.IsWhileWatched,
            Reveals = [.. stored.Reveals.Select(ReadEvent).OfType<RevealCompleted>()],
            KeptKeys = [.. stored.KeptKeys.Select(ReadKey)],
            SeenAt = Instant(stored.HasSeenAt, stored.SeenAt),
            Checkpoint = stored.Checkpoint is { } saved ? new(saved.Text, new MessageRef(saved.Id, saved.Sending)) : null,
        };
    }

    private static ByteString WriteEvent(EntityEvent happened) => ByteString.CopyFrom(EventFormat.Encode(happened));

    private static EntityEvent ReadEvent(ByteString bytes) => EventFormat.Decode(bytes.Span);

    private static Stored.KeptKey WriteKey(KeptKey key)
    {
        var stored = new Stored.KeptKey
        {
            HashHigh = (ulong)(key.Hash >> 64),
            HashLow = (ulong)key.Hash,
            Fingerprint = key.Fingerprint,
            At = Write(key.At),
            Ids = { key.Ids.Select(step => new Stored.Names { Names_ = { step } }) },
            Sending = key.Sending,
            Warnings = { key.Warnings },
        };
        if (key.Id is not null)
        {
            stored.Id = key.Id;
        }

        return stored;
    }

    private static KeptKey ReadKey(Stored.KeptKey stored) =>
        new(new UInt128(stored.HashHigh, stored.HashLow), stored.Fingerprint, Instant(stored.At))
        {
            Id = stored.HasId ? stored.Id : null,
            Ids = [.. stored.Ids.Select(step => step.Names_.ToImmutableArray())],
            Sending = stored.Sending,
            Warnings = [.. stored.Warnings],
        };
}
