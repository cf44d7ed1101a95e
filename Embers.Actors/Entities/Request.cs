using Akka.Actor;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>A message that an entity has taken, with its sender and, in time, its answer.</summary>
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
        ChannelCommand routed => [routed.Command],
        Command command => [command],
        _ => [],
    };

    /// <summary>How many commands it counts as, towards the limits on those that wait.</summary>
    public int Weight { get; } = message switch
    {
        CommandBatch batch => batch.Commands.Length,
        Command or ChannelCommand or GetScreen or GetOutcome or GetChannels or FeedQuery => 1,
        _ => 0,
    };

    /// <summary>Whether overload may turn it away. What an audience has already taken is not refused by its channel.</summary>
    public bool MayBeRefused => Weight > 0 && message is not ChannelCommand;

    /// <summary>Set once what it needs done before it is handled has been started.</summary>
    public bool HasLoaded { get; set; }

    /// <summary>Whether a message waits its turn. The others are Akka's own, or the actor's.</summary>
    public static bool IsOne(object message) => message
        is Command or CommandBatch or ChannelCommand
        or GetScreen or GetOutcome or GetChannels or FeedQuery
        or Watch or Unwatch or Terminated
        or Alarm.Rang or Wake or AwaitEnding or RaiseEpoch or RestoreInstants;

    /// <summary>Takes the answer to <see cref="Current"/>, and says whether that was the last. Null is no answer.</summary>
    public bool Take(object? answer, bool hasReceipt)
    {
        var keyed = WithKey(answer, Current as Command);
        if (message is not CommandBatch batch)
        {
            _answer = keyed;
            return true;
        }

        _replies!.Add((Reply)keyed!);
        if (hasReceipt && _replies.Count < batch.Commands.Length)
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
    public void Refuse(Refused refusal, EntityId entity, IActorRef from)
    {
        if (message is Unwatch)
        {
            Sender.Tell(new Unwatched(entity), from);
        }
        else if (message is not (Alarm.Rang or Terminated or Watch))
        {
            Sender.Tell(WithKey(refusal, message as Command), from);
        }
    }

    private static object? WithKey(object? answer, Command? command) =>
        answer is Reply reply && reply.Key != command?.Key ? reply with { Key = command?.Key } : answer;
}
