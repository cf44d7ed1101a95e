using Embers.Text;

namespace Embers.Persistence;

/// <summary>Walks one log forwards: through what is written, and then through what time alone does to it.</summary>
internal sealed class LogCursor : IAsyncDisposable
{
    private readonly IAsyncEnumerator<StoredEvent> _events;
    private readonly DateTimeOffset _dueUntil;
    private bool _hasWritten = true;

    private LogCursor(EntityState state, IAsyncEnumerator<StoredEvent> events, DateTimeOffset dueUntil)
    {
        State = state;
        Written = state;
        _events = events;
        _dueUntil = dueUntil;
    }

    public EntityState State { get; private set; }

    /// <summary><see cref="State"/> without the events that are only due.</summary>
    public EntityState Written { get; private set; }

    /// <summary>The event that <see cref="TakeAsync"/> will give, or null at the end.</summary>
    public EntityEvent? Next { get; private set; }

    /// <summary>
    /// Set if the event after <see cref="Written"/> cannot be read. The cursor goes on as if the log ended there.
    /// </summary>
    public EmbersException? Failure { get; private set; }

    /// <summary>A cursor that stands before the first event at or after <paramref name="from"/>.</summary>
    public static async Task<LogCursor> OpenAsync(
        IEventSource source,
        LogExtent extent,
        EntityId entity,
        DateTimeOffset from,
        DateTimeOffset dueUntil,
        CancellationToken token)
    {
        var state = await source.SnapshotAsync(entity, Schedule.Later(from.AddMilliseconds(-1), extent.From), token);
        var cursor = await StartAsync(source, state, dueUntil, token);
        while (cursor.Next?.At < from)
        {
            await cursor.TakeAsync();
        }

        return cursor;
    }

    /// <summary>A cursor that stands after a written state.</summary>
    public static async Task<LogCursor> StartAsync(
        IEventSource source, EntityState state, DateTimeOffset dueUntil, CancellationToken token)
    {
        var cursor = new LogCursor(state, source.ReadAsync(state.Id, state.Sequence, token).GetAsyncEnumerator(token), dueUntil);
        await cursor.LookAheadAsync();
        return cursor;
    }

    public async ValueTask<Change> TakeAsync()
    {
        var change = new Change(State, Next!, State.Apply(Next!), _hasWritten);
        State = change.After;
        Written = _hasWritten ? State : Written;
        await LookAheadAsync();
        return change;
    }

    public ValueTask DisposeAsync() => _events.DisposeAsync();

    private async ValueTask LookAheadAsync()
    {
        try
        {
            _hasWritten = _hasWritten && await _events.MoveNextAsync();
        }
        catch (EmbersException e)
        {
            Failure = e;
            _hasWritten = false;
        }

        Next = _hasWritten ? _events.Current.Event : Schedule.Due(State, _dueUntil);
    }
}
