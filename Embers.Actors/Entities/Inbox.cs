using Akka.Actor;

namespace Embers.Actors;

/// <summary>
/// The requests that wait their turn at one audience. It counts each from its arrival until its answer leaves, so that those that
/// wait for a waking audience, or for the disk, are bounded too.
/// </summary>
internal sealed class Inbox(Node node, IActorRef self)
{
    private readonly Queue<Request> _waiting = new(1);
    private int _pending;

    // How many things the first request is waiting for. At first that is the audience's own log.
    private int _holds = 1;

    /// <summary>Whether requests may take their turns.</summary>
    public bool IsOpen => _holds == 0 && ClosedBy is null;

    /// <summary>Set once the actor's state may differ from the database. The requests that are left get this refusal.</summary>
    public Refused? ClosedBy { get; set; }

    /// <summary>The request whose turn it is.</summary>
    public Request? First => _waiting.TryPeek(out var first) ? first : null;

    /// <summary>Takes a request or, past a limit, refuses it at once.</summary>
    public void Add(Request request)
    {
        if (request.Weight > 0 && Overload() is { } limit)
        {
            request.Refuse(new Refused(RefusalReason.Overloaded, $"Too many commands are waiting (embers.limits.{limit})."), self);
            return;
        }

        _waiting.Enqueue(request);
        Count(request.Weight);
    }

    /// <summary>Holds every request back until <see cref="Release"/>.</summary>
    public void Hold() => _holds++;

    public void Release()
    {
        Invariant.Check(_holds > 0);
        _holds--;
    }

    /// <summary>Ends the turn of <see cref="First"/>. It still counts until it is answered.</summary>
    public void EndTurn() => _waiting.Dequeue();

    public void SendAnswer(Request request)
    {
        Count(-request.Weight);
        request.SendAnswer(self);
    }

    /// <summary>Refuses the requests that have been decided and not answered, and then those that wait.</summary>
    public void RefuseAll(IEnumerable<Request> decided, Refused refusal)
    {
        Count(-_pending);
        foreach (var request in decided.Concat(_waiting))
        {
            request.Refuse(refusal, self);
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
