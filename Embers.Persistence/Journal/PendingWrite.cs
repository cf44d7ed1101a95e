using System.Buffers;
using Akka.Persistence;

namespace Embers.Persistence;

/// <summary>One entity's request to the journal, until it is answered.</summary>
internal sealed class PendingWrite : LogWrite
{
    private readonly WriteMessages _request;

    private PendingWrite(WriteMessages request, IPersistentRepresentation[] stored)
        : base(stored[0].PersistenceId, stored[0].SequenceNr)
    {
        _request = request;
        Stored = stored;
    }

    public IPersistentRepresentation[] Stored { get; }

    /// <summary>Null if the request holds only deferred actions, and no event.</summary>
    public static PendingWrite? Of(WriteMessages request)
    {
        IPersistentRepresentation[] stored = [];
        foreach (var envelope in request.Messages)
        {
            if (envelope is AtomicWrite { Payload: IReadOnlyList<IPersistentRepresentation> events })
            {
                var count = stored.Length;
                Array.Resize(ref stored, count + events.Count);
                for (var i = 0; i < events.Count; i++)
                {
                    stored[count + i] = events[i];
                }
            }
        }

        return stored.Length == 0 ? null : new PendingWrite(request, stored);
    }

    /// <summary>Makes the rows' bytes, which are not worth holding while it waits. If that fails, only this write does.</summary>
    public bool TryEncode(ArrayBufferWriter<byte> buffer)
    {
        try
        {
            Events = new EncodedEvent[Stored.Length];
            for (var i = 0; i < Stored.Length; i++)
            {
                Events[i] = EncodedEvent.Of((EntityEvent)Stored[i].Payload, buffer);
            }

            return true;
        }
        catch (Exception e)
        {
            Failure = e;
            return false;
        }
    }

    /// <summary>
    /// Sends what Akka.Persistence expects of a journal: the outcome, and then each item of the request in turn.
    /// </summary>
    public void Answer()
    {
        var entity = _request.PersistentActor;
        var instance = _request.ActorInstanceId;
        entity.Tell(Failure is null ? WriteMessagesSuccessful.Instance : new WriteMessagesFailed(Failure, AtomicWrites()), null);
        var next = 0;
        foreach (var envelope in _request.Messages)
        {
            if (envelope is not AtomicWrite)
            {
                entity.Tell(new LoopMessageSuccess(envelope.Payload, instance), envelope.Sender);
                continue;
            }

            foreach (var each in Stored.AsSpan(next, envelope.Size))
            {
                entity.Tell(
                    Failure is null ? new WriteMessageSuccess(each, instance) : new WriteMessageFailure(each, Failure, instance),
                    each.Sender);
            }

            next += envelope.Size;
        }
    }

    private int AtomicWrites() => _request.Messages.Count(envelope => envelope is AtomicWrite);
}
