using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors.Tests;

/// <summary>
/// The values that the stored bytes must decode to. They are built from spans, so that they do not depend on the parser.
/// </summary>
internal static class FormatSamples
{
    public static readonly DateTimeOffset Noon = new(2026, 3, 1, 12, 0, 0, TimeSpan.Zero);

    private static readonly Background Panel = new()
    {
        From = new(1, 2, 3, 4),
        To = new(5, 6, 7, 8),
        BorderStart = Rgba.White,
        BorderEnd = new(9, 9, 9),
        Texture = "a:b.png",
        Fit = TextureFit.Crop,
        Padding = 2,
    };

    private static readonly Message Plain = new MessageBuilder().Append("Hi").Build();

    private static readonly Message Full = new(
        new MessageContent(
            [
                new(
                    "Zoë 🔥\0",
                    new()
                    {
                        Flags = (StyleFlags)31,
                        Color = new(1, 2, 3),
                        Font = "cardo",
                        Effects = ["wave a=2", "neon"],
                        Click = new("run", "x"),
                        Hover = new("show_text", "y"),
                        Fade = new(1, 2),
                        Background = Panel,
                    }),
                new(
                    new InlineItem("a:b")
                    {
                        Count = 3,
                        OffsetX = 1,
                        OffsetY = 2,
                        Nbt = "{}",
                    }),
                new(
                    new InlineEntity("a:c")
                    {
                        Scale = 2,
                        OffsetX = 1,
                        OffsetY = 2,
                        Yaw = 3,
                        Pitch = 4,
                        Spin = 5,
                        Animation = "walk",
                        Lighting = 6,
                        Nbt = "{}",
                    }),
                new(new InlineTranslation("k", "one", "two")),
                new(new InlineWait(250)),
                new(new InlineEvent("boom")),
            ],
            new()
            {
                Anchor = Anchor.BottomRight,
                Align = Align.Center,
                Scale = 2,
                Wrap = 90,
                OffsetX = -3,
                OffsetY = 4,
                Background = Panel,
                Fade = new(5, 7),
                Shadow = false,
                Rock = new(2, 3),
                Breathe = new(1, 1),
                Vibrate = new(4, 5),
            })
        {
            Duration = 40,
            Markup = "<b>{x}",
            Arguments = [("x", "y")],
            Warnings = [new(1, 2, "A warning.")],
            Depth = 3,
        });

    private static readonly StepsQueued Steps = new([
        new([new("a", Full, 40, false), new("b", Plain, 60, true)]),
        new([new("c", Plain, Duration.Forever, false)]),
    ]);

    public static EntityEvent[] Events { get; } =
        Array.ConvertAll<EntityEvent, EntityEvent>(
            [
                new MessageOpened("id", Full, Noon.AddSeconds(2)),
                new MessageOpened("id", Plain, null),
                new MessageUpdated("id", Plain, Noon.AddSeconds(3), true),
                new MessageClosed("id"),
                new MessageExpired("id"),
                new AllClosed([new(new(Audience.Group("raid"), "boss"), "id", 4)]),
                new ChannelOpened("c"),
                new ChannelRetired("c"),
                new CommandRouted(["c", "d"]),
                new GroupJoined("raid"),
                new GroupLeft("raid"),
                new SessionStarted(2),
                new SessionEnded(2),
                new SessionEnded(2, Noon.AddSeconds(-5)),
                Steps,
                new StepStarted(),
                new QueueCleared(),
                new QueueStopped(),
                new EpochRaised(3),
            ],
            happened => happened with { At = Noon, Key = "key", Source = "source" });

    public static EntityState[] States { get; } =
    [
        new[] { Events[5], Events[0], Events[6], Events[9], Events[11] }.Aggregate(
            new EntityState(new(Audience.Player("alice"))),
            (state, each) => state.Apply(each)) with { PrunedKeys = [Events[3]] },
        new[] { Events[18], Events[14], Events[15] }.Aggregate(
            new EntityState(new(Audience.Group("raid"), "boss")),
            (state, each) => state.Apply(each)),
    ];

    public static Packet[] Packets { get; } =
    [
        new OpenMessagePacket(null, Full),
        new UpdateMessagePacket("id", Plain),
        new CloseMessagePacket("id"),
        new CloseAllMessagesPacket(),
        new OpenQueuePacket("c", [[("a", Plain), (null, Plain)], [("c", Plain)]]), new ClearQueuePacket("c"),
    ];

    public static Greeting Greeting { get; } = new("alice", Noon, Noon.AddHours(1));

    public static Screen[] Screens { get; } =
    [
        new("alice", Noon, [new("a", Plain, Noon) { Group = "raid", Channel = "boss" }, new("b", Plain, Noon)]),
        new("alice", Noon.AddSeconds(1), [new("b", Full, Noon, Noon.AddSeconds(3)) { RevealedFrom = Noon.AddSeconds(1) }]),
    ];

    /// <summary>Alice's screen at each second of the stored log's scene.</summary>
    public static Task<string[]> ScreensAsync(ReplayLog log) => Task.WhenAll(Enumerable.Range(0, 16).Select(async second =>
        $"{second} " + string.Join("; ", (await log.ScreenAsync("alice", Noon.AddSeconds(second))).Messages.Select(shown =>
            $"{shown.Group}/{shown.Channel}/{shown.Id} {shown.Text} "
            + $"[{string.Join(',', shown.Message.Spans.SelectMany(span => span.Style.Effects))}] "
            + $"{(shown.OpenedAt - Noon).Ticks / 10_000}..{(shown.ExpiresAt - Noon)?.Ticks / 10_000}"))));
}
