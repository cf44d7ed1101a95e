using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors.Tests;

/// <summary>What format 2 adds: its new events, the new fields of old ones, and the states that they fold to.</summary>
internal static class SecondFormatSamples
{
    private static readonly DateTimeOffset Noon = FormatSamples.Noon;
    private static readonly EntityId Alice = new(Audience.Player("alice"));
    private static readonly EntityId Boss = new(Audience.Group("raid"), "boss");

    private static readonly Message Plain = Message.FromMarkup("Hi");
    private static readonly Message Question = Message.FromMarkup("Go? <choice id=yes default>Yes</choice>");
    private static readonly Message Health = Message.FromMarkup("<bar value={hp} max=10/>", null, ("hp", "10"));

    private static readonly Step Scheduled = new([new("later", Plain, 20, false)])
    {
        WhileWatched = true,
        NotBefore = Noon.AddMinutes(1),
        NotAfter = Noon.AddMinutes(2),
        Followers = 1,
    };

    private static readonly Step Asking = new([new("ask", Question, 200, false), new("hp", Health, Duration.Forever, false)])
    {
        WhileWatched = true,
    };

    public static EntityEvent[] Events { get; } = Array.ConvertAll<EntityEvent, EntityEvent>(
        [
            new MessageOpened("id", Question, Noon.AddSeconds(2)),
            new MessageExpired("id") { Choice = "yes" },
            new AllClosed([]) { Channels = ["c", "d"] },
            new SessionEnded(2, Noon.AddSeconds(-5)) { IsLinkLost = true },
            new StepsQueued([Scheduled, Asking]) { Placement = Placement.First },
            new ArgumentsChanged("hp", [("hp", "4"), ("name", "Zoë 🔥")]),
            new MessageAnswered("id", "yes", "alice"),
            new MessageAnswered("id", null, "alice"),
            new AnswerRouted(Boss, 77),
            new RevealCompleted(Boss, "id", 77),
            new PlayerErased(),
            new StepsRequeued([Asking]),
            new StepHeld(TimeSpan.FromMilliseconds(1250)),
            new StepResumed(),
            new StepsDropped(1, 2),
            new ChannelPaused(),
            new ChannelResumed(),
        ],
        happened => happened with
        {
            At = Noon,
            Key = "key",
            Fingerprint = 0xDEADBEEF,
            Source = "source",
            KeyName = "quests",
            Warnings = ["A warning."],
            Notices = [new(NoticeKind.Dropped, "id"), new(NoticeKind.ChannelStopped)],
            NextDue = Noon.AddSeconds(2),
            StampedAt = Noon.AddHours(1),
        });

    public static EntityState[] States { get; } =
    [
        Fold(Alice, new AllClosed([new(Boss, "id", 4)]), new RevealCompleted(Boss, "id", 77)) with
        {
            KeptKeys = [new(new UInt128(1, 2), 3, Noon) { Id = "id", Ids = [["a", "b"], ["c"]], Warnings = ["A warning."] }],
        },
        Fold(
            Alice with { Channel = "smith" },
            new StepsQueued([Asking, Scheduled, Asking]),
            new StepStarted(),
            new ArgumentsChanged("hp", [("hp", "4")]),
            new StepHeld(TimeSpan.Zero),
            new StepResumed(),
            new ChannelPaused()),
    ];

    /// <summary>The state after events that are a second apart.</summary>
    public static EntityState Fold(EntityId entity, params EntityEvent[] events) => events.Aggregate(
        new EntityState(entity), (state, each) => state.Apply(each with { At = Noon.AddSeconds(state.Sequence) }));
}
