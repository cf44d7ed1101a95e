using System.Collections.Immutable;
using Akka.Configuration;

namespace Embers.Actors;

/// <summary>The settings of <c>hocon/engine.conf</c>, which says what each means.</summary>
internal sealed record EngineSettings(
    Limits Limits,
    RetrySettings Retries,
    RetentionSettings Retention,
    TimeSpan SleepAfter,
    int SnapshotEvery)
{
    public static Config Defaults { get; } = ConfigurationFactory.FromResource<EngineSettings>("engine.conf");

    public static EngineSettings From(Config settings)
    {
        var read = new SettingsReader(settings, Defaults);
        var moment = TimeSpan.FromMilliseconds(10);
        var month = TimeSpan.FromDays(30);
        read.RejectUnknownSections(
            "limits", "retries", "retention", "entities", "cluster", "server", "journal", "snapshot-store", "writer-dispatcher",
            "allowed-effects");
        read.RejectUnknownKeys("embers.limits");
        read.RejectUnknownKeys("embers.retries");
        read.RejectUnknownKeys("embers.retention");
        read.RejectUnknownKeys("embers.entities");
        read.RejectUnknownKeys("embers.cluster");
        return new EngineSettings(
            new Limits(
                RequestBytes: read.Bytes("embers.limits.request-size", 1024, 64 << 20),
                Spans: read.Number("embers.limits.spans-per-message", 1),
                OpenTags: read.Number("embers.limits.open-tags", 1),
                Showing: read.Number("embers.limits.messages-showing", 1),
                Channels: read.Number("embers.limits.channels", 1),
                Groups: read.Number("embers.limits.groups", 1),
                WaitingSteps: read.Number("embers.limits.waiting-steps", 1),
                Pending: read.Number("embers.limits.pending-commands", 1),
                PendingPerAudience: read.Number("embers.limits.pending-per-audience", 1))
            {
                MessageTicks = read.Number("embers.limits.message-duration", 0),
                Voters = read.Number("embers.limits.voters", 1),
                AllowedEffects = read.Names("embers.allowed-effects"),
            },
            new RetrySettings(
                KeyWindow: read.Time("embers.retries.key-window", moment, month),
                AttemptTimeout: read.Time("embers.retries.attempt-timeout", moment, month),
                GiveUpAfter: read.Time("embers.retries.give-up-after", TimeSpan.Zero, month)),
            new RetentionSettings(
                Keep: read.IsOff("embers.retention.keep")
                    ? null
                    : read.Time("embers.retention.keep", TimeSpan.FromMinutes(1), TimeSpan.FromDays(18_000)),
                PruneEvery: read.Time("embers.retention.prune-every", TimeSpan.FromSeconds(1), month)),
            read.Time("embers.entities.sleep-after", moment, month),
            read.Number("embers.entities.snapshot-every", 1));
    }
}

internal sealed record Limits(
    int RequestBytes,
    int Spans,
    int OpenTags,
    int Showing,
    int Channels,
    int Groups,
    int WaitingSteps,
    int Pending,
    int PendingPerAudience)
{
    /// <summary>The longest that a message may show, or 0 for no limit.</summary>
    public int MessageTicks { get; init; }

    /// <summary>A vote ends once this many have voted.</summary>
    public int Voters { get; init; }

    /// <summary>The only effects that a message may have. Empty allows all.</summary>
    public ImmutableArray<string> AllowedEffects { get; init; } = [];
}

internal sealed record RetrySettings(TimeSpan KeyWindow, TimeSpan AttemptTimeout, TimeSpan GiveUpAfter);

internal sealed record RetentionSettings(TimeSpan? Keep, TimeSpan PruneEvery);
