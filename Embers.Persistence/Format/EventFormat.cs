using Google.Protobuf;
using static Embers.Persistence.ValueFormat;
using Case = Embers.Persistence.Stored.Event.BodyOneofCase;

namespace Embers.Persistence;

/// <summary>Events to and from the bytes of <c>log.proto</c>.</summary>
internal static class EventFormat
{
    /// <summary>The version of the tables and of the bytes in them. It rises when an older release could misread them.</summary>
    public const int Version = 1;

    public static string Manifest(EntityEvent happened) => happened switch
    {
        MessageOpened => "opened",
        MessageUpdated => "updated",
        MessageClosed => "closed",
        MessageExpired => "expired",
        AllClosed => "all_closed",
        ChannelOpened => "channel_opened",
        ChannelRetired => "channel_retired",
        CommandRouted => "routed",
        GroupJoined => "joined",
        GroupLeft => "left",
        SessionStarted => "session_started",
        SessionEnded => "session_ended",
        StepsQueued => "queued",
        StepStarted => "step_started",
        QueueCleared => "cleared",
        QueueStopped => "stopped",
        EpochRaised => "epoch_raised",
        _ => throw Unknown(happened),
    };

    public static byte[] Encode(EntityEvent happened)
    {
        Stored.Event stored = happened switch
        {
            MessageOpened e => new() { Opened = Write(e.Id, e.Message, e.ExpiresAt) },
            MessageUpdated e => new() { Updated = Write(e.Id, e.Message, e.ExpiresAt, e.TextChanged) },
            MessageClosed e => new() { Closed = e.Id },
            MessageExpired e => new() { Expired = e.Id },
            AllClosed e => new() { AllClosed = Write(e.Hidden) },
            ChannelOpened e => new() { ChannelOpened = e.Channel },
            ChannelRetired e => new() { ChannelRetired = e.Channel },
            CommandRouted e => new() { Routed = new() { Names_ = { e.Channels } } },
            GroupJoined e => new() { Joined = e.Group },
            GroupLeft e => new() { Left = e.Group },
            SessionStarted e => new() { SessionStarted = new() { Number = e.Number } },
            SessionEnded { LastSeen: { } seen } e => new() { SessionEnded = new() { Number = e.Number, LastSeen = Write(seen) } },
            SessionEnded e => new() { SessionEnded = new() { Number = e.Number } },
            StepsQueued e => new() { Queued = Write(e.Steps) },
            StepStarted => new() { StepStarted = new() },
            QueueCleared => new() { Cleared = new() },
            QueueStopped => new() { Stopped = new() },
            EpochRaised e => new() { EpochRaised = e.Epoch },
            _ => throw Unknown(happened),
        };
        stored.At = Write(happened.At);
        if (happened.Key is not null)
        {
            stored.Key = happened.Key;
        }

        if (happened.Source is not null)
        {
            stored.Source = happened.Source;
        }

        return stored.ToByteArray();
    }

    /// <exception cref="InvalidDataException">The bytes are not an event that this release knows.</exception>
    public static EntityEvent Decode(ReadOnlySpan<byte> bytes)
    {
        try
        {
            var e = Stored.Event.Parser.ParseFrom(bytes);
            return Body(e) with { At = Instant(e.At), Key = e.HasKey ? e.Key : null, Source = e.HasSource ? e.Source : null };
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw new InvalidDataException("its bytes are damaged", e);
        }
    }

    private static EntityEvent Body(Stored.Event e) =>
        e.BodyCase switch
        {
            Case.Opened => new MessageOpened(e.Opened.Id, MessageOf(e.Opened.Message), ExpiryOf(e.Opened)),
            Case.Updated => new MessageUpdated(
                e.Updated.Id, MessageOf(e.Updated.Message), ExpiryOf(e.Updated), e.Updated.TextChanged),
            Case.Closed => new MessageClosed(e.Closed),
            Case.Expired => new MessageExpired(e.Expired),
            Case.AllClosed => new AllClosed(Read(e.AllClosed)),
            Case.ChannelOpened => new ChannelOpened(e.ChannelOpened),
            Case.ChannelRetired => new ChannelRetired(e.ChannelRetired),
            Case.Routed => new CommandRouted([.. e.Routed.Names_]),
            Case.Joined => new GroupJoined(e.Joined),
            Case.Left => new GroupLeft(e.Left),
            Case.SessionStarted => new SessionStarted(e.SessionStarted.Number),
            Case.SessionEnded => new SessionEnded(
                e.SessionEnded.Number,
                e.SessionEnded.HasLastSeen ? Instant(e.SessionEnded.LastSeen) : null),
            Case.Queued => new StepsQueued(Read(e.Queued)),
            Case.StepStarted => new StepStarted(),
            Case.Cleared => new QueueCleared(),
            Case.Stopped => new QueueStopped(),
            Case.EpochRaised => new EpochRaised(e.EpochRaised),
            _ => throw new InvalidDataException("it is of a kind that this release does not know"),
        };

    private static ArgumentException Unknown(EntityEvent happened) => new($"{happened.GetType().Name} has no stored form.");
}
