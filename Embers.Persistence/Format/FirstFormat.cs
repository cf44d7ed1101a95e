namespace Embers.Persistence;

/// <summary>
/// Whether a reader of format 1 would make the right screens of something that we store. It passes over fields that it does not
/// know, so this is false wherever such a field changes what shows or when.
/// </summary>
internal static class FirstFormat
{
    public static bool CanRead(byte[]? happened, byte[]? snapshot) =>
        (happened is null || CanRead(Stored.Event.Parser.ParseFrom(happened)))
        && (snapshot is null || CanRead(Stored.Snapshot.Parser.ParseFrom(snapshot)));

    private static bool CanRead(Stored.Event happened) =>
        happened.BodyCase <= Stored.Event.BodyOneofCase.EpochRaised && CanRead(happened.Queued);

    private static bool CanRead(Stored.Snapshot state) => !state.IsPaused && !state.IsWhileWatched && CanRead(state.Waiting);

    private static bool CanRead(Stored.Steps? steps) => steps is null || (steps.Placement == 0 && steps.Steps_.All(IsPlain));

    private static bool IsPlain(Stored.StepEntries step) =>
        step is { WhileWatched: false, HasNotBefore: false, HasNotAfter: false, Held.Count: 0 };
}
