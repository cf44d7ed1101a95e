using System.Collections.Immutable;
using Embers.Text;
using static Embers.Persistence.ValueFormat;

namespace Embers.Persistence;

/// <summary>The stored form of steps, and of the messages that have started.</summary>
internal static class StepFormat
{
    public static Stored.Steps Write(IEnumerable<Step> steps, Placement placement = Placement.Last, string? checkpoint = null)
    {
        var stored = new Stored.Steps { Placement = (int)placement };
        foreach (var step in steps)
        {
            stored.Steps_.Add(WriteStep(step));
        }

        if (checkpoint is not null)
        {
            stored.Checkpoint = checkpoint;
        }

        return stored;
    }

    /// <summary>Reads steps. Only a held step, which no event has, needs its <paramref name="entity"/>.</summary>
    public static ImmutableArray<Step> Read(EntityId entity, Stored.Steps steps) =>
        [.. steps.Steps_.Select(step => ReadStep(entity, step))];

    public static Stored.Shown WriteShown(ShownMessage shown)
    {
        var onScreen = shown.OnScreen;
        var stored = new Stored.Shown
        {
            Content = ValueFormat.Write(shown.Id, onScreen.Message, onScreen.ExpiresAt, shown.Origin),
            OpenedAt = ValueFormat.Write(onScreen.OpenedAt),
            RevealedFrom = ValueFormat.Write(onScreen.RevealedFrom),
            Serial = shown.Serial,
            Opening = onScreen.Opening,
            Ballots = { WriteBallots(shown.Ballots) },
            WasWatched = shown.WasWatched,
        };
        if (shown.FirstShownAt != onScreen.OpenedAt)
        {
            stored.FirstShownAt = ValueFormat.Write(shown.FirstShownAt);
        }

        if (onScreen.ResumedAt is { } resumed)
        {
            stored.ResumedAt = ValueFormat.Write(resumed);
        }

        if (onScreen.Bars is { } bars)
        {
            stored.BarsSince = ValueFormat.Write(bars.Since);
            stored.BarsFrom.AddRange(bars.From);
        }

        return stored;
    }

    public static ShownMessage ReadShown(EntityId entity, Stored.Shown stored)
    {
        var content = stored.Content ?? throw new FormatException("A message has no content.");
        var message = MessageOf(content.Message);
        var firstShownAt = Instant(stored.HasFirstShownAt ? stored.FirstShownAt : stored.OpenedAt);
        var onScreen = new ScreenMessage(content.Id, message, Instant(stored.OpenedAt), ExpiryOf(content))
        {
            RevealedFrom = Instant(stored.RevealedFrom),
            Group = entity.Group,
            Channel = entity.Channel,
            Opening = stored.Opening,
            ResumedAt = Instant(stored.HasResumedAt, stored.ResumedAt),
            Bars = stored.HasBarsSince ? new BarMotion(Instant(stored.BarsSince), [.. stored.BarsFrom]) : null,
        };
        return new ShownMessage(onScreen, stored.Serial)
        {
            FirstShownAt = firstShownAt,
            Origin = ValueFormat.Read(content.Origin),
            Ballots = ReadBallots(stored.Ballots),
            WasWatched = stored.WasWatched,
        };
    }

    // In a fixed order, so that equal states have equal bytes.
    private static IEnumerable<Stored.Voters> WriteBallots(Ballots ballots) => ballots.Choices
        .OrderBy(ballot => ballot.Key)
        .GroupBy(ballot => ballot.Value, ballot => ballot.Key)
        .Select(voters => new Stored.Voters { Choice = voters.Key, Hashes = { voters } });

    private static Ballots ReadBallots(IEnumerable<Stored.Voters> stored)
    {
        var ballots = Ballots.None;
        foreach (var voters in stored)
        {
            ballots = voters.Hashes.Aggregate(ballots, (counted, voter) => counted.With(voter, voters.Choice));
        }

        return ballots;
    }

    private static Stored.StepEntries WriteStep(Step step)
    {
        var stored = new Stored.StepEntries { WhileWatched = step.WhileWatched, Followers = step.Followers };
        foreach (var queued in step.Messages)
        {
            stored.Messages.Add(WriteEntry(queued));
        }

        if (step.NotBefore is { } first)
        {
            stored.NotBefore = ValueFormat.Write(first);
        }

        if (step.NotAfter is { } last)
        {
            stored.NotAfter = ValueFormat.Write(last);
        }

        if (step is HeldStep held)
        {
            stored.Held.AddRange(held.Shown.Select(WriteShown));
            stored.HeldSince = ValueFormat.Write(held.Since);
        }

        return stored;
    }

    private static Step ReadStep(EntityId entity, Stored.StepEntries stored)
    {
        if (stored.HasHeldSince)
        {
            ImmutableArray<ShownMessage> shown = [.. stored.Held.Select(each => ReadShown(entity, each))];
            return new HeldStep(shown, Instant(stored.HeldSince)) { WhileWatched = stored.WhileWatched };
        }

        return new Step([.. stored.Messages.Select(ReadEntry)])
        {
            WhileWatched = stored.WhileWatched,
            NotBefore = Instant(stored.HasNotBefore, stored.NotBefore),
            NotAfter = Instant(stored.HasNotAfter, stored.NotAfter),
            Followers = stored.Followers,
        };
    }

    private static Stored.StepEntry WriteEntry(StepMessage entry) => new()
    {
        Id = entry.Id,
        Message = BytesOf(entry.Message),
        Ticks = entry.Duration.Ticks ?? 0,
        IsDefaultDuration = entry.IsDefaultDuration,
        Origin = ValueFormat.Write(entry.Origin),
    };

    private static StepMessage ReadEntry(Stored.StepEntry entry) =>
        new(entry.Id, MessageOf(entry.Message), DurationOf(entry.Ticks), entry.IsDefaultDuration)
        {
            Origin = ValueFormat.Read(entry.Origin),
        };
}
