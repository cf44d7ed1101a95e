using System.Collections.Immutable;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// The replies to an audience's commands of the last few minutes, by idempotency key.
/// <para>
/// A sender that gets no reply cannot know whether its command was stored, so it sends the command again under the same key.
/// The key and a fingerprint of the command are stored in the command's own event, so no write can have one without the other.
/// An actor that wakes has the receipts of the events that it replays, and reads the others only if their keys come again.
/// </para>
/// <para>A busy node holds millions of receipts, so each is a hash of the key and, at most, one object.</para>
/// </summary>
internal sealed class Receipts(TimeSpan window)
{
    private const int FirstSweep = 8;

    private readonly Dictionary<UInt128, Receipt> _byKey = [];
    private int _nextSweep = FirstSweep;

    /// <summary>The keys whose receipts are still on disk, with at most one entry for each log.</summary>
    public ImmutableArray<UnreadKeys> Unread { get; private set; } = [];

    /// <summary>
    /// The first <see cref="Accepted"/>; or the <see cref="AnswerRouted"/> that says where an answer went;
    /// or a refusal, if the key was another command's; or null for a new command.
    /// </summary>
    public object? Find(Command command, DateTimeOffset now)
    {
        if (command.Key is null || !_byKey.TryGetValue(Hash(command.Key), out var receipt) || IsOld(receipt.Ticks, now))
        {
            return null;
        }

        return receipt.Fingerprint == 0 || receipt.Fingerprint == Fingerprint.Of(command)
            ? receipt.Result.Expand(command.Key)
            : new Refused(
                RefusalReason.KeyReused,
                $"The idempotency key '{command.Key}' was used for a different command. Give each command a key of its own.");
    }

    public void Add(EntityEvent happened)
    {
        if (happened.Key is { } key)
        {
            _byKey[Hash(key)] = new Receipt(happened.At.UtcTicks, happened.Fingerprint, KeptResult.Of(happened));
        }
    }

    public void Add(UnreadKeys unread) => Unread = Unread.RemoveAll(earlier => earlier.Log == unread.Log).Add(unread);

    /// <summary>Adds receipts that were read later. Of two under one key, the newer counts.</summary>
    public void AddAll(Receipts others)
    {
        foreach (var unread in others.Unread)
        {
            Add(unread);
        }

        foreach (var (key, receipt) in others._byKey)
        {
            if (!_byKey.TryGetValue(key, out var known) || known.Ticks < receipt.Ticks)
            {
                _byKey[key] = receipt;
            }
        }
    }

    public void Add(KeptKey kept) => _byKey[kept.Hash] = new Receipt(kept.At.UtcTicks, kept.Fingerprint, KeptResult.Of(kept));

    /// <summary>The receipts that still count, with no text, key or channel's name.</summary>
    public ImmutableArray<KeptKey> ToKeep(DateTimeOffset now) =>
        [.. _byKey.Where(each => !IsOld(each.Value.Ticks, now)).Select(each => Keep(each.Key, each.Value))];

    /// <summary>Frees their memory. It looks through them all, but only each time that they have grown by half.</summary>
    public void ForgetOld(DateTimeOffset now)
    {
        if (_byKey.Count < _nextSweep)
        {
            return;
        }

        foreach (var (key, receipt) in _byKey)
        {
            if (IsOld(receipt.Ticks, now))
            {
                _byKey.Remove(key);
            }
        }

        _nextSweep = FirstSweep + (_byKey.Count * 3 / 2);
        ForgetOldUnread(now);
    }

    /// <summary>Dates the receipts from the future to now, after the clock has gone back.</summary>
    public void MoveTo(DateTimeOffset now)
    {
        foreach (var (key, receipt) in _byKey.ToList())
        {
            _byKey[key] = receipt with { Ticks = Math.Min(receipt.Ticks, now.UtcTicks) };
        }
    }

    private static UInt128 Hash(string key) => XxHash128.HashToUInt128(MemoryMarshal.AsBytes(key.AsSpan()));

    private static KeptKey Keep(UInt128 hash, Receipt receipt)
    {
        var reply = receipt.Result.ToReply();
        var at = new DateTimeOffset(receipt.Ticks, TimeSpan.Zero);
        return new KeptKey(hash, receipt.Fingerprint, at)
        {
            Id = reply.Id,
            Ids = reply.Ids,
            Sending = receipt.Result.FirstSending,
            Warnings = reply.Warnings,
        };
    }

    private void ForgetOldUnread(DateTimeOffset now) => Unread = Unread.RemoveAll(unread => IsOld(unread.LastAt.UtcTicks, now));

    private bool IsOld(long ticks, DateTimeOffset now) => ticks < now.UtcTicks - window.Ticks;

    private readonly record struct Receipt(long Ticks, uint Fingerprint, KeptResult Result);
}
