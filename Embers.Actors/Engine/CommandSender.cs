using System.Collections.Immutable;
using System.Diagnostics;

namespace Embers.Actors;

/// <summary>Makes one attempt at commands: checks them, hands them to their audience, and counts the replies.</summary>
internal sealed class CommandSender(Node node)
{
    private int _sending;

    /// <summary>Whether every attempt has had its reply.</summary>
    public bool IsIdle => Volatile.Read(ref _sending) == 0;

    /// <summary>Sends commands to one audience together, and gives the replies to the first of them: one or more.</summary>
    public async Task<IReadOnlyList<Reply>> SendAsync(IReadOnlyList<Command> commands, CancellationToken cancellationToken)
    {
        var count = commands.Count == 1 ? 1 : Math.Max(1, CountThatFit(commands));
        Activity?[] spans = EngineTraces.IsOn ? [.. commands.Take(count).Select(EngineTraces.Start)] : [];
        Interlocked.Increment(ref _sending);
        try
        {
            var answer = count == 1 ? node.Refusal(commands[0]) : null as object;
            answer ??= await node.AskAsync(RequestOf(commands, count, spans), cancellationToken).ConfigureAwait(false);
            var replies = RepliesIn(answer, commands[0]);
            for (var i = 0; i < replies.Length; i++)
            {
                node.Metrics.Count(commands[i], replies[i]);
                spans.ElementAtOrDefault(i)?.Note(replies[i]);
            }

            return replies;
        }
        finally
        {
            Array.ForEach(spans, span => span?.Dispose());
            Interlocked.Decrement(ref _sending);
        }
    }

    private static IRequest RequestOf(IReadOnlyList<Command> commands, int count, Activity?[] spans)
    {
        if (count == 1)
        {
            return commands[0].Under(spans.FirstOrDefault());
        }

        return new CommandBatch([.. spans.Length == 0 ? commands.Take(count) : commands.Zip(spans, EngineTraces.Under)]);
    }

    private static ImmutableArray<Reply> RepliesIn(object answer, Command first) => answer switch
    {
        BatchReply batch => batch.Replies,
        Reply reply when reply.Key == first.Key => [reply],
        _ => [(Reply)answer with { Key = first.Key }],
    };

    private static long SizeOf(Command command) => command switch
    {
        OpenMessage open => open.Message.ToNbt().Length,
        UpdateMessage update => update.Message.ToNbt().Length,
        EnqueueSteps enqueue => (3L * enqueue.Checkpoint?.Length ?? 0) + enqueue.Messages().Sum(each => (long)each.ToNbt().Length),
        AnswerMessage answer => 3L * answer.Text?.Length ?? 0,
        ChangeArguments change => change.Arguments.Sum(each => 2L * (each.Name.Length + each.Value.Length)),
        _ => 0,
    };

    /// <summary>
    /// How many of the first commands can go together. They are well formed, and no larger in all than one request may be, so
    /// they fit a frame between nodes.
    /// </summary>
    private int CountThatFit(IReadOnlyList<Command> commands)
    {
        var limits = node.Settings.Limits;
        var bytes = 0L;
        for (var i = 0; i < commands.Count; i++)
        {
            if (i == limits.PendingPerAudience || node.Refusal(commands[i]) is not null)
            {
                return i;
            }

            bytes += SizeOf(commands[i]);
            if (bytes > limits.RequestBytes)
            {
                return i;
            }
        }

        return commands.Count;
    }
}
