using System.Collections.Immutable;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>What a repeat of a command is told. A busy node holds millions, so for a send it is only an id and a number.</summary>
internal readonly struct KeptResult
{
    // A message's id, a lone step, a reply without its sendings, the event that routed an answer, or null for a bare acceptance.
    private readonly object? _value;

    private KeptResult(object? value, long firstSending = 0)
    {
        _value = value;
        FirstSending = firstSending;
    }

    /// <summary>The sending of the command's first message, or 0.</summary>
    public long FirstSending { get; }

    /// <summary>The result that a command's last event stands for.</summary>
    public static KeptResult Of(EntityEvent happened)
    {
        var sending = (happened as MessageOpened)?.Origin.Sending ?? 0;
        return happened switch
        {
            AnswerRouted => new(happened),
            StepsQueued { Warnings: [], Steps: [{ Messages: [{ IsDefaultDuration: false } only] }] } =>
                new(new LoneStep(only.Id), only.Origin.Sending),
            StepsQueued queued => new(ReplyTo(queued), queued.Steps[0].Messages[0].Origin.Sending),
            { Warnings: [] } => new(IdIn(happened), sending),
            _ => new(new Accepted { Id = IdIn(happened), Warnings = happened.Warnings }, sending),
        };
    }

    public static KeptResult Of(KeptKey kept) =>
        new(new Accepted { Id = kept.Id, Ids = kept.Ids, Warnings = kept.Warnings }, kept.Sending);

    /// <summary>The reply or, for an answer to a group, the event that says where it went.</summary>
    public object Expand(string? key) => _value switch
    {
        string id => new Accepted { Key = key, Id = id, Sending = Origin.NameOf(FirstSending) },
        LoneStep step => new Accepted { Key = key, Ids = [[step.Id]], Sendings = [[Origin.NameOf(FirstSending)]] },
        Accepted { Ids: [] } reply => reply with { Key = key, Sending = Origin.NameOf(FirstSending) },
        Accepted reply => reply with { Key = key, Sendings = SendingsOf(reply.Ids) },
        _ => _value ?? new Accepted { Key = key },
    };

    /// <summary>The reply, which for a routed answer is a bare acceptance.</summary>
    public Accepted ToReply(string? key = null) => Expand(key) as Accepted ?? new Accepted { Key = key };

    private static string? IdIn(EntityEvent happened) => happened switch
    {
        MessageOpened e => e.Id,
        MessageUpdated e => e.Id,
        ArgumentsChanged e => e.Id,
        MessageClosed e => e.Id,
        PlayerAnswer e => e.Id,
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

    private ImmutableArray<ImmutableArray<string?>> SendingsOf(ImmutableArray<ImmutableArray<string>> ids)
    {
        var sendings = ImmutableArray.CreateBuilder<ImmutableArray<string?>>(ids.Length);
        var next = FirstSending;
        foreach (var step in ids)
        {
            var first = next;
            sendings.Add([.. step.Select((_, index) => first == 0 ? null : Origin.NameOf(first + index))]);
            next += next == 0 ? 0 : step.Length;
        }

        return sendings.MoveToImmutable();
    }

    /// <summary>The most common enqueue: one step of one message.</summary>
    private sealed record LoneStep(string Id);
}
