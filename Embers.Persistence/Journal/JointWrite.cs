using Akka.Persistence;

namespace Embers.Persistence;

/// <summary>
/// A write that spans the logs of an audience and its channels. Each log's actor persists its own share, and the journal holds
/// the shares back until it has all of them. It then stores them in one transaction, in the order in which they were decided.
/// Only the journal's actor changes this.
/// </summary>
internal sealed class JointWrite(int events)
{
    private readonly List<WriteMessages> _requests = [];
    private readonly IPersistentRepresentation[] _rows = new IPersistentRepresentation[events];
    private int _missing = events;

    /// <summary>Takes one log's share, and gives the whole write if that was the last.</summary>
    public PendingWrite? Add(WriteMessages request)
    {
        _requests.Add(request);
        foreach (var row in PendingWrite.RowsOf(request))
        {
            var joined = (JointEvent)row.Payload;
            _rows[joined.Index] = row.WithPayload(joined.Event);
            _missing--;
        }

        return _missing == 0 ? new PendingWrite(_requests, _rows) : null;
    }
}

/// <summary>What an actor persists in place of an event that is part of a <see cref="JointWrite"/>. Only the event is stored.</summary>
internal sealed record JointEvent(JointWrite Write, int Index, EntityEvent Event);
