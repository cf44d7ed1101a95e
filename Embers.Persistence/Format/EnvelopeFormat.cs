namespace Embers.Persistence;

/// <summary>The stored form of the fields that every event has.</summary>
internal static class EnvelopeFormat
{
    public static void Write(EntityEvent happened, Stored.Event stored)
    {
        stored.At = ValueFormat.Write(happened.At);
        stored.Fingerprint = happened.Fingerprint;
        if (happened.Key is not null)
        {
            stored.Key = happened.Key;
        }

        if (happened.Source is not null)
        {
            stored.Source = happened.Source;
        }

        if (happened.KeyName is not null)
        {
            stored.KeyName = happened.KeyName;
        }

        if (happened.TraceId is not null)
        {
            stored.Trace = Google.Protobuf.ByteString.CopyFrom(Convert.FromHexString(happened.TraceId));
        }

        if (happened.NextDue is { } due)
        {
            stored.NextDueIn = ValueFormat.Write(due) - stored.At;
        }

        if (happened.StampedAt is { } stamped)
        {
            stored.StampedAt = ValueFormat.Write(stamped);
        }

        foreach (var warning in happened.Warnings)
        {
            stored.Warnings.Add(warning);
        }

        if (happened.SeenAgo is { } seen)
        {
            stored.SeenAgo = (long)seen.TotalMilliseconds;
        }

        foreach (var notice in happened.Notices)
        {
            stored.Notices.Add(WriteNotice(notice));
        }
    }

    public static EntityEvent Read(Stored.Event stored, EntityEvent body) => body with
    {
        At = ValueFormat.Instant(stored.At),
        Fingerprint = stored.Fingerprint,
        Key = stored.HasKey ? stored.Key : null,
        Source = stored.HasSource ? stored.Source : null,
        KeyName = stored.HasKeyName ? stored.KeyName : null,
        TraceId = stored.Trace.IsEmpty ? null : Convert.ToHexStringLower(stored.Trace.Span),
        NextDue = ValueFormat.Instant(stored.HasNextDueIn, stored.At + stored.NextDueIn),
        StampedAt = ValueFormat.Instant(stored.HasStampedAt, stored.StampedAt),
        SeenAgo = stored.HasSeenAgo ? TimeSpan.FromMilliseconds(stored.SeenAgo) : null,
        Warnings = stored.Warnings.Count == 0 ? [] : [.. stored.Warnings],
        Notices = stored.Notices.Count == 0 ? [] : [.. stored.Notices.Select(ReadNotice)],
    };

    private static Stored.Notice WriteNotice(Notice notice)
    {
        var stored = new Stored.Notice { Kind = (int)notice.Kind, Origin = ValueFormat.Write(notice.Origin) };
        if (notice.Id is not null)
        {
            stored.Id = notice.Id;
        }

        if (notice.WasWatched is { } wasWatched)
        {
            stored.WasWatched = wasWatched;
        }

        if (notice.Votes is { } votes)
        {
            stored.Votes = new() { Choices = { votes.Keys }, Counts = { votes.Values } };
        }

        return stored;
    }

    private static Notice ReadNotice(Stored.Notice stored)
    {
        var kind = (NoticeKind)stored.Kind;
        return new Notice(Enum.IsDefined(kind) ? kind : throw new FormatException("A notice is of no known kind."))
        {
            Id = stored.HasId ? stored.Id : null,
            Origin = ValueFormat.Read(stored.Origin),
            WasWatched = stored.HasWasWatched ? stored.WasWatched : null,
            Votes = stored.Votes?.Choices.Zip(stored.Votes.Counts, KeyValuePair.Create).DistinctBy(vote => vote.Key).ToDictionary(),
        };
    }
}
