using Akka.Actor;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// The requests that wait their turn at one entity. It counts each from its arrival until its answer leaves, so that those that
/// wait for a waking entity, or for the disk, are bounded too.
/// </summary>
internal sealed class Inbox(Node node, EntityId entity, IActorRef self)
{
    private readonly Queue<Request> _waiting = new(1);
    private int _pending;

    /// <summary>The request whose turn it is.</summary>
    public Request? First => _waiting.TryPeek(out var first) ? first : null;

    /// <summary>Takes a request or, past a limit, refuses it at once.</summary>
    public void Add(Request request)
    {
        if (request.MayBeRefused && Overload() is { } limit)
        {
            var detail = $"Too many commands are waiting (embers.limits.{limit}).";
            request.Refuse(new Refused(RefusalReason.Overloaded, detail), entity, self);
            return;
        }

        _waiting.Enqueue(request);
        Count(request.Weight);
    }

    /// <summary>Ends the turn of <see cref="First"/>. It still counts until it is answered or released.</summary>
    public void EndTurn() => _waiting.Dequeue();

    public void Answer(Request request)
    {
        Release(request);
        request.SendAnswer(self);
    }

    /// <summary>Stops counting a request that someone else will answer.</summary>
    public void Release(Request request) => Count(-request.Weight);

    /// <summary>Refuses the requests that have been decided and not answered, and then those that wait.</summary>
    public void RefuseAll(IEnumerable<Request> decided, Refused refusal)
    {
        Count(-_pending);
        foreach (var request in decided.Concat(_waiting))
        {
            request.Refuse(refusal, entity, self);
        }
    }

    private string? Overload()
    {
        if (_pending >= node.Settings.Limits.PendingPerAudience)
        {
            return "pending-per-audience";
        }

        return node.Pending >= node.Settings.Limits.Pending ? "pending-commands" : null;
    }

    private void Count(int requests)
    {
        _pending += requests;
        node.AddPending(requests);
    }
}
