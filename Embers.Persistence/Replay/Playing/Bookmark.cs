using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// A place in a player's merged events. Logs are written apart, so an event can reach the disk after a later one of another log.
/// A bookmark is therefore an instant some seconds back, and how far each log that was active since has been read.
/// </summary>
internal sealed class Bookmark(DateTimeOffset floor)
{
    private static readonly TimeSpan LongestDelay = TimeSpan.FromSeconds(5);

    private readonly Dictionary<ulong, (long Sequence, DateTimeOffset At)> _read = [];
    private readonly Dictionary<EntityId, ulong> _hashes = [];

    /// <summary>Every event before this instant has been read.</summary>
    public DateTimeOffset Floor { get; private set; } = floor;

    public static Bookmark Parse(string text)
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(Base64Url.DecodeFromChars(text)));
            var bookmark = new Bookmark(DateTimeOffset.FromUnixTimeMilliseconds(reader.ReadInt64()));
            for (var count = reader.Read7BitEncodedInt(); count > 0; count--)
            {
                bookmark._read[reader.ReadUInt64()] =
                    (reader.Read7BitEncodedInt64(), bookmark.Floor.AddMilliseconds(reader.Read7BitEncodedInt64()));
            }

            return reader.BaseStream.Position == reader.BaseStream.Length ? bookmark : throw new FormatException();
        }
        catch (Exception e) when (e is FormatException or IOException or ArgumentOutOfRangeException)
        {
            throw new EmbersException("That is not a place in the events: pass the 'next' of an earlier page, as it came.", e);
        }
    }

    // A log that was removed numbers its events from 1 again, at later instants or in a later epoch.
    public bool HasRead(EntityState after) =>
        _read.TryGetValue(HashOf(after), out var read) && after.Sequence <= read.Sequence && after.At <= read.At;

    public void MarkRead(EntityState after, DateTimeOffset now)
    {
        _read[HashOf(after)] = (after.Sequence, after.At);
        Floor = Schedule.Later(Floor, (after.At < now ? after.At : now) - LongestDelay);
    }

    /// <summary>Comes back to an instant if events were read under a clock that has been put back since.</summary>
    public void RecoverFromFastClock(DateTimeOffset now, TimeSpan margin)
    {
        if (Floor > now && _read.Count > 0)
        {
            Floor = now - margin;
        }
    }

    public override string ToString()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        var recent = _read.Where(log => log.Value.At >= Floor).ToList();
        writer.Write(Floor.ToUnixTimeMilliseconds());
        writer.Write7BitEncodedInt(recent.Count);
        foreach (var (hash, (sequence, at)) in recent)
        {
            writer.Write(hash);
            writer.Write7BitEncodedInt64(sequence);
            writer.Write7BitEncodedInt64(at.ToUnixTimeMilliseconds() - Floor.ToUnixTimeMilliseconds());
        }

        return Base64Url.EncodeToString(bytes.ToArray());
    }

    // Ids can be long, and a bookmark travels in a URL.
    private ulong HashOf(EntityState state)
    {
        if (!_hashes.TryGetValue(state.Id, out var hash))
        {
            hash = BitConverter.ToUInt64(SHA256.HashData(Encoding.UTF8.GetBytes(state.Id.ToString())));
            _hashes[state.Id] = hash;
        }

        return state.Id.Channel is null ? hash : hash + (ulong)state.Epoch;
    }
}
