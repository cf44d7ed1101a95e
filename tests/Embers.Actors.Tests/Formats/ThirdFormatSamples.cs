using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors.Tests;

/// <summary>What format 3 adds: its new events, the new fields of old ones, and the states that they fold to.</summary>
internal static class ThirdFormatSamples
{
    private static readonly DateTimeOffset Noon = FormatSamples.Noon;
    private static readonly Message Poll = Message.FromMarkup("[vote]Go? <choice id=yes>Yes</choice><choice id=no>No</choice>");
    private static readonly Origin Kept = new(0x0123456789ABCDEF, "spring") { Question = 0xC0FFEE, HasCheckpoint = true };
    private static readonly StepsQueued Queued = new([new([new("poll", Poll, 200, false) { Origin = Kept }])]) { Checkpoint = "{}" };

    private static readonly ViewerDescribed Phone = new(new(1170, 2532, new()
    {
        Language = "de_de",
        TextScale = 1.5f,
        PixelRatio = 3,
        IsTouch = true,
        NoFlashing = true,
        SafeArea = new(0, 141, 0, 102),
        MaxMessages = 4,
        DisabledEffects = ["shake"],
    }));

    public static EntityEvent[] Events { get; } = Array.ConvertAll<EntityEvent, EntityEvent>(
        [
            new MessageOpened("poll", Poll, null) { Origin = Kept },
            new MessageUpdated("poll", Poll, null, TextChanged: true) { Duration = 40 },
            new ArgumentsChanged("hp", [("hp", "4")]) { Patch = BytePatch.Between("hp is 9"u8, "hp is 4"u8) },
            new MessageClosed("poll") { Sending = Kept.Sending },
            new MessageAnswered("name", null, "alice") { Text = "Zoë <b>" },
            new MessageAnswered("name", "yes", By: null),
            new VoteCast("poll", "yes", "alice", Voter: -7),
            new VoteEnded("poll", "yes") { Sending = Kept.Sending },
            Queued,
            new CheckpointDeleted(),
            Phone,
        ],
        happened => happened with
        {
            At = Noon,
            SeenAgo = TimeSpan.FromMilliseconds(1500),
            Notices =
            [
                new(NoticeKind.Answered, "poll")
                {
                    Origin = Kept,
                    WasWatched = true,
                    Votes = new Dictionary<string, int> { ["yes"] = 2, ["no"] = 0 },
                },
                new(NoticeKind.Held, "other"),
            ],
        });

    public static EntityState[] States { get; } =
    [
        SecondFormatSamples.Fold(
            new(Audience.Player("alice"), "smith"),
            Queued,
            new StepStarted { SeenAgo = TimeSpan.Zero },
            new VoteCast("poll", "yes", "alice", Voter: 1),
            new ChannelPaused()) with
        {
            KeptKeys = [new(new UInt128(1, 2), 3, Noon) { Id = "id", Sending = 4 }],
        },
        SecondFormatSamples.Fold(new(Audience.Player("alice")), new SessionStarted(1), Phone),
    ];
}
