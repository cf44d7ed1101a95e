using System.Collections.Immutable;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// Merges the logs of one screen by time: an audience's own, its channels' and, while a player is a member, their groups'.
/// Within a millisecond an audience's events come before its parts', as it is the audience that says what its parts are.
/// </summary>
internal sealed class MergedLogs(IEventSource source, LogExtent extent, Audience audience, CancellationToken cancellationToken)
    : IAsyncDisposable
{
    private readonly Dictionary<EntityId, LogCursor> _cursors = [];
    private readonly List<LogCursor> _parts = [];

    // A channel's last events share their millisecond with the event that takes it off the screen, and so come after it.
    private readonly List<LogCursor> _leaving = [];
    private (EmbersException Cause, DateTimeOffset After)? _failure;
    private DateTimeOffset _at;

    /// <summary>Up to when expiries and step starts count although they are not written.</summary>
    public required DateTimeOffset DueUntil { get; init; }

    /// <summary>Logs that are read as if they were empty.</summary>
    public Func<EntityId, bool>? LeavesOut { get; init; }

    /// <summary>Called with a log's written state as it becomes part of the screen.</summary>
    public Func<EntityState, Task>? OnAttach { get; init; }

    /// <summary>The states of the screen's logs, in the order that <see cref="Composition"/> takes.</summary>
    public List<EntityState> States => _parts.ConvertAll(cursor => cursor.State);

    public ImmutableArray<ScreenMessage> Messages => Composition.Messages(States);

    /// <summary>Goes to just before the first event at or after an instant.</summary>
    public async Task SeekAsync(DateTimeOffset from)
    {
        await DisposeAsync();
        _at = from;
        _failure = null;
        await FindPartsAsync();
    }

    /// <summary>The next event, if it is no later than <paramref name="until"/>.</summary>
    public async ValueTask<Change?> NextAsync(DateTimeOffset until)
    {
        cancellationToken.ThrowIfCancellationRequested();
        while (Earliest() is { Next: { } next } cursor && next.At <= until)
        {
            var isPastLeaving = next.At > _at && _leaving.Count > 0;
            _at = next.At;
            if (isPastLeaving)
            {
                await DropAsync([.. _leaving]);
                continue;
            }

            var change = await cursor.TakeAsync();
            NoteFailure(cursor);
            if (change.Before.Channels != change.After.Channels || change.Before.Groups != change.After.Groups)
            {
                await FindPartsAsync();
            }

            return change;
        }

        return null;
    }

    /// <summary>Why what it has given may not be all that happened by an instant, or null.</summary>
    public EmbersException? ProblemBy(DateTimeOffset at)
    {
        if (at > _failure?.After)
        {
            return _failure.Value.Cause;
        }

        return at >= extent.To ? extent.Damage : null;
    }

    public async ValueTask DisposeAsync()
    {
        _parts.Clear();
        await DropAsync([.. _cursors.Values]);
    }

    private LogCursor? Earliest() => Earliest(_leaving, Earliest(_parts, null));

    private static LogCursor? Earliest(List<LogCursor> cursors, LogCursor? earliest)
    {
        foreach (var cursor in cursors)
        {
            if (cursor.Next?.At < (earliest?.Next!.At ?? DateTimeOffset.MaxValue))
            {
                earliest = cursor;
            }
        }

        return earliest;
    }

    private async Task FindPartsAsync()
    {
        _parts.Clear();
        await Seek.WalkAsync(new EntityId(audience), AddAsync);
        var audiences = _parts.Select(cursor => cursor.State.Id.Audience).ToHashSet();
        var gone = _cursors.Values.Except(_parts).ToLookup(cursor => audiences.Contains(cursor.State.Id.Audience));
        _leaving.Clear();
        _leaving.AddRange(gone[true].OrderBy(cursor => cursor.State.Id.ToString(), StringComparer.Ordinal));
        await DropAsync([.. gone[false]]);
    }

    private async Task<EntityState> AddAsync(EntityId entity)
    {
        if (LeavesOut?.Invoke(entity) == true)
        {
            return new EntityState(entity);
        }

        if (!_cursors.TryGetValue(entity, out var cursor))
        {
            cursor = await LogCursor.OpenAsync(source, extent, entity, _at, DueUntil, cancellationToken);
            _cursors[entity] = cursor;
            NoteFailure(cursor);
            await (OnAttach?.Invoke(cursor.Written) ?? Task.CompletedTask);
        }

        _parts.Add(cursor);
        return cursor.State;
    }

    private async Task DropAsync(LogCursor[] cursors)
    {
        foreach (var cursor in cursors)
        {
            _cursors.Remove(cursor.State.Id);
            _leaving.Remove(cursor);
            await cursor.DisposeAsync();
        }
    }

    private void NoteFailure(LogCursor cursor)
    {
        var isEarliest = _failure is null || cursor.Written.At < _failure.Value.After;
        if (cursor.Failure is { } cause && isEarliest)
        {
            _failure = (cause, cursor.Written.At);
        }
    }
}
