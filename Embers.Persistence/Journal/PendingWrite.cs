using System.Buffers;
using Akka.Persistence;

namespace Embers.Persistence;

/// <summary>One audience's write, from when the journal has all of it until its actors are answered.</summary>
/// <param name="requests">The request of each log's actor.</param>
/// <param name="stored">The events of all of them, in order.</param>
internal sealed class PendingWrite(IReadOnlyList<WriteMessages> requests, IReadOnlyList<IPersistentRepresentation> stored)
    : LogWrite(StartsOf(requests))
{
    public IReadOnlyList<IPersistentRepresentation> Stored => stored;

    /// <summary>The write that a request makes or completes; null if it is part of one whose other parts have yet to come.</summary>
    public static PendingWrite? Of(WriteMessages request)
    {
        var rows = RowsOf(request);
        return rows[0].Payload is JointEvent joined ? joined.Write.Add(request) : new PendingWrite([request], rows);
    }

    /// <summary>Our actors persist one list of events at a time, and defer nothing.</summary>
    public static IReadOnlyList<IPersistentRepresentation> RowsOf(WriteMessages request) =>
        (IReadOnlyList<IPersistentRepresentation>)request.Messages.Single().Payload;

    /// <summary>Makes the rows' bytes, which are not worth holding while it waits. If that fails, only this write does.</summary>
    public bool TryEncode(ArrayBufferWriter<byte> buffer)
    {
        try
        {
            Rows = new NewRow[stored.Count];
            for (var i = 0; i < Rows.Length; i++)
            {
                var row = stored[i];
                Rows[i] = new NewRow(row.PersistenceId, row.SequenceNr, EncodedEvent.Of((EntityEvent)row.Payload, buffer));
            }

            return true;
        }
        catch (Exception e)
        {
            Failure = e;
            return false;
        }
    }

    /// <summary>Sends each actor what Akka.Persistence expects of a journal: the outcome, and then each event in turn.</summary>
    public void Answer()
    {
        foreach (var request in requests)
        {
            var actor = request.PersistentActor;
            var instance = request.ActorInstanceId;
            actor.Tell(Failure is null ? WriteMessagesSuccessful.Instance : new WriteMessagesFailed(Failure, 1), null);
            var rows = RowsOf(request);
            for (var i = 0; i < rows.Count; i++)
            {
                var row = rows[i];
                actor.Tell(
                    Failure is null ? new WriteMessageSuccess(row, instance) : new WriteMessageFailure(row, Failure, instance),
                    row.Sender);
            }
        }
    }

    private static LogStart[] StartsOf(IReadOnlyList<WriteMessages> requests)
    {
        var starts = new LogStart[requests.Count];
        for (var i = 0; i < starts.Length; i++)
        {
            var first = RowsOf(requests[i])[0];
            starts[i] = new LogStart(first.PersistenceId, first.SequenceNr);
        }

        return starts;
    }
}
