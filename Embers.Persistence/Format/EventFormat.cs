using System.Text.Json;
using Embers.Text;
using Google.Protobuf;
using static Embers.Persistence.ValueFormat;
using Case = Embers.Persistence.Stored.Event.BodyOneofCase;

namespace Embers.Persistence;

/// <summary>Events to and from the bytes of <c>log.proto</c>.</summary>
internal static class EventFormat
{
    /// <summary>The version of the tables and of the bytes in them. It rises when an older release could misread them.</summary>
    public const int Version = 3;

    private static readonly Dictionary<Case, string> Manifests =
        Enum.GetValues<Case>().ToDictionary(body => body, body => JsonNamingPolicy.SnakeCaseLower.ConvertName(body.ToString()));

    /// <summary>The name that <c>log.proto</c> gives the event's body.</summary>
    public static string Manifest(Stored.Event stored) => Manifests[stored.BodyCase];

    public static byte[] Encode(EntityEvent happened) => ToStored(happened).ToByteArray();

    /// <exception cref="InvalidDataException">The bytes are not an event that this release knows.</exception>
    public static EntityEvent Decode(ReadOnlySpan<byte> bytes)
    {
        try
        {
            var stored = Stored.Event.Parser.ParseFrom(bytes);
            return EnvelopeFormat.Read(stored, ReadBody(stored));
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw new InvalidDataException("its bytes are damaged", e);
        }
    }

    public static Stored.Event ToStored(EntityEvent happened)
    {
        var stored = WriteBody(happened);
        EnvelopeFormat.Write(happened, stored);
        return stored;
    }

    private static Stored.Event WriteBody(EntityEvent happened) => happened switch
    {
        MessageOpened e => new() { Opened = Write(e.Id, e.Message, e.ExpiresAt, e.Origin) },
        MessageUpdated e => new() { Updated = WriteUpdate(e) },
        MessageClosed e => new() { Closed = e.Id, Sending = e.Sending },
        MessageExpired { Choice: { } choice } e => new() { Expired = e.Id, Choice = choice },
        MessageExpired e => new() { Expired = e.Id },
        AllClosed e => new() { AllClosed = Write(e.Hidden, e.Channels) },
        ChannelOpened e => new() { ChannelOpened = e.Channel },
        ChannelRetired e => new() { ChannelRetired = e.Channel },
        CommandRouted e => new() { Routed = new() { Names_ = { e.Channels } } },
        GroupJoined e => new() { Joined = e.Group },
        GroupLeft e => new() { Left = e.Group },
        SessionStarted e => new() { SessionStarted = new() { Number = e.Number } },
        SessionEnded { LastSeen: { } seen } e =>
            new() { SessionEnded = new() { Number = e.Number, LastSeen = Write(seen), IsLinkLost = e.IsLinkLost } },
        SessionEnded e => new() { SessionEnded = new() { Number = e.Number } },
        StepsQueued e => new() { Queued = StepFormat.Write(e.Steps, e.Placement, e.Checkpoint) },
        StepStarted => new() { StepStarted = new() },
        QueueCleared => new() { Cleared = new() },
        QueueStopped => new() { Stopped = new() },
        EpochRaised e => new() { EpochRaised = e.Epoch },
        ArgumentsChanged e => new()
        {
            Args = new() { Id = e.Id, Pairs = { Flatten(e.Arguments) }, Patch = UnsafeByteOperations.UnsafeWrap(e.Patch) },
        },
        MessageAnswered e => new() { Answered = WriteAnswer(e) },
        VoteCast e => new() { Voted = WriteAnswer(e, e.Voter) },
        VoteEnded { Choice: { } choice } e => new() { VoteEnded = e.Id, Sending = e.Sending, Choice = choice },
        VoteEnded e => new() { VoteEnded = e.Id, Sending = e.Sending },
        ViewerDescribed e => new() { Viewer = Write(e.Details) },
        CheckpointDeleted => new() { CheckpointDeleted = new() },
        AnswerRouted e => new() { AnswerRouted = new() { PersistenceId = e.Entity.ToString(), Number = e.Opening } },
        RevealCompleted e => new() { Revealed = new() { PersistenceId = e.Entity.ToString(), Id = e.Id, Number = e.Opening } },
        PlayerErased => new() { Erased = new() },
        StepsRequeued e => new() { Requeued = StepFormat.Write(e.Steps) },
        StepHeld e => new() { Held = (long)e.Unseen.TotalMilliseconds },
        StepResumed => new() { StepResumed = new() },
        StepsDropped e => new() { Dropped = new() { Index = e.Index, Count = e.Count } },
        ChannelPaused => new() { Paused = new() },
        ChannelResumed => new() { Resumed = new() },
        _ => throw new ArgumentException($"{happened.GetType().Name} has no stored form."),
    };

    private static EntityEvent ReadBody(Stored.Event e) => e.BodyCase switch
    {
        Case.Opened => new MessageOpened(e.Opened.Id, MessageOf(e.Opened.Message), ExpiryOf(e.Opened))
        {
            Origin = Read(e.Opened.Origin),
        },
        Case.Updated => new MessageUpdated(e.Updated.Id, MessageOf(e.Updated.Message), ExpiryOf(e.Updated), e.Updated.TextChanged)
        {
            Duration = e.Updated.HasTicks ? DurationOf(e.Updated.Ticks) : null,
        },
        Case.Closed => new MessageClosed(e.Closed) { Sending = e.Sending },
        Case.Expired => new MessageExpired(e.Expired) { Choice = e.HasChoice ? e.Choice : null },
        Case.AllClosed => new AllClosed(Read(e.AllClosed)) { Channels = [.. e.AllClosed.Channels] },
        Case.ChannelOpened => new ChannelOpened(e.ChannelOpened),
        Case.ChannelRetired => new ChannelRetired(e.ChannelRetired),
        Case.Routed => new CommandRouted([.. e.Routed.Names_]),
        Case.Joined => new GroupJoined(e.Joined),
        Case.Left => new GroupLeft(e.Left),
        Case.SessionStarted => new SessionStarted(e.SessionStarted.Number),
        Case.SessionEnded => new SessionEnded(e.SessionEnded.Number, Instant(e.SessionEnded.HasLastSeen, e.SessionEnded.LastSeen))
        {
            IsLinkLost = e.SessionEnded.IsLinkLost,
        },
        Case.Queued => new StepsQueued(StepFormat.Read(default, e.Queued))
        {
            Placement = (Placement)e.Queued.Placement,
            Checkpoint = e.Queued.HasCheckpoint ? e.Queued.Checkpoint : null,
        },
        Case.Viewer => new ViewerDescribed(DetailsCodec.FromBytes(e.Viewer.Memory)),
        Case.CheckpointDeleted => new CheckpointDeleted(),
        Case.StepStarted => new StepStarted(),
        Case.Cleared => new QueueCleared(),
        Case.Stopped => new QueueStopped(),
        Case.EpochRaised => new EpochRaised(e.EpochRaised),
        Case.Args => new ArgumentsChanged(e.Args.Id, [.. e.Args.Pairs.Chunk(2).Select(pair => (pair[0], pair[^1]))])
        {
            Patch = e.Args.Patch.IsEmpty ? null : e.Args.Patch.ToByteArray(),
        },
        Case.Answered => ReadAnswer(e.Answered, new MessageAnswered(e.Answered.Id, null, null)),
        Case.Voted => ReadAnswer(e.Voted, new VoteCast(e.Voted.Id, null, null, e.Voted.Voter)),
        Case.VoteEnded => new VoteEnded(e.VoteEnded, e.HasChoice ? e.Choice : null) { Sending = e.Sending },
        Case.AnswerRouted => new AnswerRouted(EntityId.Parse(e.AnswerRouted.PersistenceId), e.AnswerRouted.Number),
        Case.Revealed => new RevealCompleted(EntityId.Parse(e.Revealed.PersistenceId), e.Revealed.Id, e.Revealed.Number),
        Case.Erased => new PlayerErased(),
        Case.Requeued => new StepsRequeued(StepFormat.Read(default, e.Requeued)),
        Case.Held => new StepHeld(TimeSpan.FromMilliseconds(e.Held)),
        Case.StepResumed => new StepResumed(),
        Case.Dropped => new StepsDropped(e.Dropped.Index, e.Dropped.Count),
        Case.Paused => new ChannelPaused(),
        Case.Resumed => new ChannelResumed(),
        _ => throw new InvalidDataException("it is of a kind that this release does not know"),
    };

    private static Stored.Content WriteUpdate(MessageUpdated update)
    {
        var stored = Write(update.Id, update.Message, update.ExpiresAt);
        stored.TextChanged = update.TextChanged;
        if (update.Duration is { } duration)
        {
            stored.Ticks = duration.Ticks ?? 0;
        }

        return stored;
    }

    private static Stored.Answer WriteAnswer(PlayerAnswer answer, long voter = 0)
    {
        var stored = new Stored.Answer { Id = answer.Id, By = answer.By ?? "", Voter = voter };
        if (answer.Choice is not null)
        {
            stored.Choice = answer.Choice;
        }

        if (answer.Text is not null)
        {
            stored.Text = answer.Text;
        }

        return stored;
    }

    private static PlayerAnswer ReadAnswer(Stored.Answer stored, PlayerAnswer bare) => bare with
    {
        Choice = stored.HasChoice ? stored.Choice : null,
        By = stored.By is "" ? null : stored.By,
        Text = stored.HasText ? stored.Text : null,
    };

    private static IEnumerable<string> Flatten(IEnumerable<(string Name, string Value)> arguments) =>
        arguments.SelectMany(argument => new[] { argument.Name, argument.Value });
}
