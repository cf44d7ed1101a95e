using System.Collections.Immutable;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// An audience's dealings with its channels. A channel stores the keys of its own commands, so that each is one write; but a key
/// belongs to the whole audience, so the audience reads them once after it wakes, and notes each later one as it passes.
/// </summary>
/// <param name="node">The audience's node.</param>
/// <param name="receipts">The audience's receipts.</param>
/// <param name="planAlone">Plans a command for a message that no channel has.</param>
internal sealed class ChannelLink(Node node, Receipts receipts, Func<Command, EntityState, DateTimeOffset, Plan> planAlone)
{
    // A close-all does not depend on its channels, and so does not wait long for them.
    private static readonly TimeSpan RaisePatience = TimeSpan.FromSeconds(2);

    private readonly ChannelIndex _index = new();

    // Channels that are no longer listed, and whose keys may still count and have not been read.
    private readonly HashSet<string> _former = [];
    private bool _isKnown;

    public void Observe(Change change)
    {
        if (change.Before.Channels == change.After.Channels)
        {
            return;
        }

        var isRecent = node.Now - change.Event.At <= node.Settings.Retries.KeyWindow;
        foreach (var channel in change.Before.Channels.Except(change.After.Channels))
        {
            _index.Remove(channel);
            if (!_isKnown && isRecent)
            {
                _former.Add(channel);
            }
        }
    }

    public void Recall(EntityEvent pruned) => _former.UnionWith(pruned.UnlistedChannels());

    /// <summary>The read that must come before a command, if any.</summary>
    public Func<Task<Action>>? Prepare(EntityState state)
    {
        _isKnown |= state.Channels.IsEmpty && _former.Count == 0;
        return _isKnown ? null : ReadOfKeys(state);
    }

    /// <summary>Passes a command to some channels at once, and answers with the first refusal, if any.</summary>
    public Plan PassToAll(Command command, ImmutableArray<string> channels, EntityState state, DateTimeOffset now) => Plan.After(
        () => Task.WhenAll(channels.Select(channel => AskAsync(channel, Wrap(command, state, now), state))),
        (answers, _, _) =>
        {
            var reply = answers.OfType<Refused>().FirstOrDefault()
                ?? (Reply?)(answers.FirstOrDefault() as ChannelReply)?.Accepted;
            return new Plan.Answer(reply ?? new Accepted()) { HasReceipt = reply is not Refused };
        });

    /// <summary>Passes a command to a channel that the audience lists, or is about to. The channel keeps its key.</summary>
    public Plan PassTo(Command command, string channel, EntityState state, DateTimeOffset now, MessageSearch? search = null)
    {
        var passed = Wrap(command, state, now, _index.IsOvergrown(channel));
        var plan = new Plan.Pass(state.Id with { Channel = channel }, passed) { Search = search };

        // A prune removes a log that has been quiet for the key window. Writing now finds that out before the channel is used.
        var isQuiet = now - state.At > node.Settings.Retries.KeyWindow / 2 && state.Channels.Contains(channel);
        return isQuiet && AudienceRules.ChannelIn(command) is not null
            ? plan with { Events = [new ChannelOpened(channel) { At = now }] }
            : plan;
    }

    /// <summary>Passes a command to the first channel that has its message, if any has.</summary>
    public Plan PassById(Command command, string id, EntityState state, DateTimeOffset now)
    {
        // A new id is the usual case for an open. For the other commands, the log is read before the answer is "not found".
        var search = new MessageSearch(_index.MayHold(state.Channels, id), MayReadLog: command is not OpenMessage);
        return GoOn(search, command, state, now);
    }

    public Plan OnPassed(Plan.Pass pass, object answer, EntityState state, DateTimeOffset now) =>
        answer is Refused { Reason: RefusalReason.NotFound } && pass.Search is { } search
            ? GoOn(search, pass.Command.Command, state, now)
            : Note(pass.Channel.Channel!, pass.Command, answer, now);

    /// <summary>Has the channels write the end of what a close-all made void, before its sender is answered.</summary>
    public Plan Raise(AllClosed closed, EntityState state, Plan answer)
    {
        var raise = new RaiseEpoch(state.Epoch + 1, closed.At);
        return Plan.After(TellAsync, (_, _, _) => answer);

        async Task<bool> TellAsync()
        {
            Task told = Task.WhenAll(
                closed.Channels.Select(channel => node.AskAsync(state.Id with { Channel = channel }, raise)));
            await told.WaitAsync(RaisePatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return true;
        }
    }

    private static ChannelCommand Wrap(Command command, EntityState state, DateTimeOffset now, bool wantsIds = false) =>
        new(command, state.Epoch, now) { ClosedAllAt = state.ClosedAllAt, WantsIds = wantsIds };

    private static ImmutableArray<string> Holding(List<EntityState> channels, string id, DateTimeOffset now) =>
        [.. channels.Where(channel => channel.FindStarted(id, now) is not null).Select(channel => channel.Id.Channel!)];

    private Task<object> AskAsync(string channel, ChannelCommand passed, EntityState state) =>
        node.AskAsync(state.Id with { Channel = channel }, passed);

    private Plan GoOn(MessageSearch search, Command command, EntityState state, DateTimeOffset now)
    {
        if (search.Left is [var next, ..])
        {
            return PassTo(command, next, state, now, search with { Left = search.Left.RemoveAt(0) });
        }

        return search.MayReadLog ? PassByLog(command, state) : planAlone(command, state, now);
    }

    private Plan.Wait PassByLog(Command command, EntityState state) => Plan.After(
        () => LiveStates.PartsAsync(node, state, part => part.Channel is not null),
        (parts, later, at) =>
        {
            var holding = Holding(parts, MessageRules.IdIn(command)!, at);
            return GoOn(new MessageSearch(holding, MayReadLog: false), command, later, at);
        });

    private Plan.Answer Note(string channel, ChannelCommand passed, object answer, DateTimeOffset now)
    {
        if (answer is not ChannelReply reply)
        {
            // The channel may have taken the command after all.
            _isKnown &= answer is not Refused { Reason: RefusalReason.Unavailable };
            return new Plan.Answer(answer);
        }

        if (passed.WantsIds)
        {
            _index.Set(channel, reply.MessageIds);
        }

        _index.Add(channel, reply.Accepted.Ids);
        if (reply.HasReceipt)
        {
            receipts.Add(passed.Command, reply.Accepted, now);
        }

        return new Plan.Answer(reply.Accepted) { HasReceipt = reply.HasReceipt };
    }

    // A method of its own, or its closure would be allocated for every command.
    private Func<Task<Action>> ReadOfKeys(EntityState state)
    {
        string[] channels = [.. state.Channels.Union(_former)];
        return () => ReadKeysAsync(state, channels);
    }

    private async Task<Action> ReadKeysAsync(EntityState state, string[] channels)
    {
        var since = node.Now - node.Settings.Retries.KeyWindow;
        List<EntityState> states = [];
        List<EntityEvent> keyed = [];
        foreach (var channel in channels)
        {
            states.Add(await ReadChannelAsync(state.Id with { Channel = channel }, since, keyed));
        }

        return () =>
        {
            var now = node.Now;
            keyed.OrderBy(happened => happened.At).ToList().ForEach(happened => receipts.AddIfNew(happened, now));
            foreach (var channel in states.Where(channel => state.Channels.Contains(channel.Id.Channel!)))
            {
                _index.Set(channel.Id.Channel!, channel.Epoch == state.Epoch ? channel.MessageIds() : []);
            }

            _former.Clear();
            _isKnown = true;
        };
    }

    private async Task<EntityState> ReadChannelAsync(EntityId channel, DateTimeOffset since, List<EntityEvent> keyed)
    {
        try
        {
            var state = await node.Log.StartingStateAsync(channel, since.AddMilliseconds(-1), CancellationToken.None);
            keyed.AddRange(state.PrunedKeys);
            await foreach (var stored in node.Log.ReadAsync(channel, state.Sequence, CancellationToken.None))
            {
                state = state.Apply(stored.Event);
                if (stored.Event.Key is not null && stored.Event.At >= since)
                {
                    keyed.Add(stored.Event);
                }
            }

            return state;
        }
        catch (DamagedLogException)
        {
            // It refuses its own commands, and must not stop those of the rest of the audience.
            return new EntityState(channel);
        }
    }
}
