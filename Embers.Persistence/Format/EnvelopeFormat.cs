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

        foreach (var (kind, id) in happened.Notices)
        {
            stored.Notices.Add(id is null ? new Stored.Notice { Kind = (int)kind } : new() { Kind = (int)kind, Id = id });
        }
    }

    public static EntityEvent Read(Stored.Event stored, EntityEvent body) => body with
    {
        At = ValueFormat.Instant(stored.At),
        Fingerprint = stored.Fingerprint,
        Key = stored.HasKey ? stored.Key : null,
        Source = stored.HasSource ? stored.Source : null,
        KeyName = stored.HasKeyName ? stored.KeyName : null,
        NextDue = ValueFormat.Instant(stored.HasNextDueIn, stored.At + stored.NextDueIn),
        StampedAt = ValueFormat.Instant(stored.HasStampedAt, stored.StampedAt),
        Warnings = stored.Warnings.Count == 0 ? [] : [.. stored.Warnings],
        Notices = stored.Notices.Count == 0 ? [] : [.. stored.Notices.Select(ReadNotice)],
    };

    private static Notice ReadNotice(Stored.Notice stored) => Enum.IsDefined((NoticeKind)stored.Kind)
        ? new Notice((NoticeKind)stored.Kind, stored.HasId ? stored.Id : null)
        : throw new FormatException("A notice is of no known kind.");
}
