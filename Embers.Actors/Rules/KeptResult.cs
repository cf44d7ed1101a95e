using System.Collections.Immutable;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>What a repeat of a command is told. A busy node holds millions, so for the usual replies it is one string.</summary>
internal readonly struct KeptResult
{
    private static readonly Accepted Done = new();

    // A message's id, a whole reply, the event that routed an answer, or null for a bare acceptance.
    private readonly object? _value;

    private KeptResult(object? value) => _value = value;

    /// <summary>The result that a command's last event stands for.</summary>
    public static KeptResult Of(EntityEvent happened) => happened switch
    {
        AnswerRouted => new(happened),
        StepsQueued queued => new(ReplyTo(queued)),
        { Warnings: [] } => new(IdIn(happened)),
        _ => new(new Accepted { Id = IdIn(happened), Warnings = happened.Warnings }),
    };

    public static KeptResult Of(Accepted reply) => new(reply);

    /// <summary>The reply or, for an answer to a group, the event that says where it went.</summary>
    public object Expand() => _value is string id ? new Accepted { Id = id } : _value ?? Done;

    /// <summary>The reply, which for a routed answer is a bare acceptance.</summary>
    public Accepted ToReply() => Expand() as Accepted ?? Done;

    private static string? IdIn(EntityEvent happened) => happened switch
    {
        MessageOpened e => e.Id,
        MessageUpdated e => e.Id,
        ArgumentsChanged e => e.Id,
        MessageClosed e => e.Id,
        MessageAnswered e => e.Id,
        RevealCompleted e => e.Id,
        _ => null,
    };

    private static Accepted ReplyTo(StepsQueued queued)
    {
        var warnings = queued.Warnings;
        for (var step = 0; step < queued.Steps.Length; step++)
        {
            foreach (var message in queued.Steps[step].Messages)
            {
                if (message.IsDefaultDuration)
                {
                    warnings = warnings.Add(
                        $"A message of step {step + 1} has no duration, so it lasts {ChannelRules.DefaultTicks} ticks. "
                        + "Give it one, as in <dur:100>.");
                }
            }
        }

        var ids = ImmutableArray.CreateRange(queued.Steps, step => ImmutableArray.CreateRange(step.Messages, each => each.Id));
        return new Accepted { Ids = ids, Warnings = warnings };
    }
}
