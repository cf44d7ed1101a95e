using Akka.Actor;

namespace Embers.Actors;

/// <summary>A message that an audience has taken, with its sender and, in time, its answer.</summary>
internal sealed class Request(object message, IActorRef sender)
{
    private readonly List<Reply>? _replies = message is CommandBatch batch ? new(batch.Commands.Length) : null;
    private object? _answer;

    public IActorRef Sender { get; } = sender;

    /// <summary>What is to be handled now: the message or, of a batch, its next command.</summary>
    public object Current => message is CommandBatch batch ? batch.Commands[_replies!.Count] : message;

    public IEnumerable<Command> Commands => message switch
    {
        CommandBatch batch => batch.Commands,
        Command command => [command],
        _ => [],
    };

    /// <summary>How many commands it counts as, towards the limits on those that wait.</summary>
    public int Weight { get; } = message switch
    {
        CommandBatch batch => batch.Commands.Length,
        IRequest and not EngineRequest => 1,
        _ => 0,
    };

    /// <summary>Set once it has waited in mid-turn. The earlier commands of a batch may then be in an earlier write.</summary>
    public bool HasWaited { get; set; }

    /// <summary>Takes the answer to <see cref="Current"/>, and says whether that was the last. Null is no answer.</summary>
    public bool Take(object? answer, bool hasReceipt)
    {
        var command = Current as Command;
        if (message is not CommandBatch batch)
        {
            _answer = WithKey(answer, command);
            return true;
        }

        _replies!.Add((Reply)WithKey(answer, command)!);
        var needsNoReceipt = command is { Key: null } and not ErasePlayer && answer is not Refused { IsTransient: true };
        if ((hasReceipt || needsNoReceipt) && _replies.Count < batch.Commands.Length)
        {
            return false;
        }

        _answer = new BatchReply([.. _replies]);
        return true;
    }

    public void SendAnswer(IActorRef from)
    {
        if (_answer is not null)
        {
            Sender.Tell(_answer, from);
        }
    }

    /// <summary>Refuses the whole of it, whatever has been decided, since that is not known to be on disk.</summary>
    public void Refuse(Refused refusal, IActorRef from)
    {
        if (message is Unwatch unwatch)
        {
            Sender.Tell(new Unwatched(unwatch.To), from);
        }
        else if (HasWaited && _replies is [_, ..])
        {
            Sender.Tell(refusal with { MayRetryAtOnce = false }, from);
        }
        else if (message is IRequest and not Watch)
        {
            Sender.Tell(WithKey(refusal, message as Command), from);
        }
    }

    private static object? WithKey(object? answer, Command? command) =>
        answer is Reply reply && reply.Key != command?.Key ? reply with { Key = command?.Key } : answer;
}
