using System.Collections.Immutable;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>
/// One player or group. Every command to it or to its channels passes through here and is finished before the next begins,
/// which is what keeps a sender's commands in order.
/// </summary>
internal sealed class AudienceActor(EntityId id, Node node) : EntityActor(id, node)
{
    private PlaySession _session;

    protected override DateTimeOffset? Reminder => _session.GiveUpAt;

    protected override void Handle(object request)
    {
        OnTime();
        switch (request)
        {
            case GetScreen read:
                Await(() => Node.ScreenAsync(read, CancellationToken.None), Answer);
                break;
            case ErasePlayer erase:
                Erase(() => EraseAsync(erase));
                break;
            case Command command when Receipts.Find(command.Key) is { } receipt:
                Repeat(command, receipt);
                break;
            case Command command when AudienceRules.NeedsParts(State, command, Node.Settings.Limits):
                var state = State;
                Await(() => ReadPartsAsync(state, ofGroups: command is CloseAllMessages), parts => Decide(command, parts));
                break;
            case Command command:
                Decide(command, []);
                break;
        }
    }

    protected override void OnReplaySuccess()
    {
        _session = PlaySession.OnWaking(State, Node);
        base.OnReplaySuccess();
    }

    protected override void OnTime()
    {
        var now = CatchUp(Node.Now);
        RecordSession(_session.OnTime(State, now), now);
    }

    protected override void OnWatch(Watch watch)
    {
        OnTime();
        var now = CatchUp(Node.Now);
        RecordSession(_session.OnViewer(State, isReturning: watch.Seen is not null), now);
    }

    protected override void OnLastWatcherGone() => RecordSession(PlaySession.OnLastViewerGone(State), CatchUp(Node.Now));

    private void RecordSession(EntityEvent[] events, DateTimeOffset now)
    {
        foreach (var happened in events)
        {
            Record(happened with { At = now });
        }
    }

    private void Repeat(Command command, object receipt)
    {
        if (receipt is CommandRouted routed)
        {
            PassOn(command, routed.Channels);
        }
        else
        {
            Answer(receipt);
        }
    }

    private void Decide(Command command, IReadOnlyList<EntityState> parts)
    {
        var now = CatchUp(Node.Now);
        var channels = State.Channels;
        var decision = AudienceRules.Decide(State, parts, command, now, Node.Settings.Limits, RandomIds.MessageId);
        if (decision.Refusal is { } refusal)
        {
            Answer(refusal);
        }
        else if (command is EnqueueSteps enqueue)
        {
            // The channel keeps this command's key, so that queueing on an open channel is one write.
            Record(decision, command, now, keyed: false);
            PassOn(command, [enqueue.Channel]);
        }
        else
        {
            Finish(command, Record(decision, command, now), channels);
        }
    }

    private void Finish(Command command, EntityEvent? happened, ImmutableArray<string> channelsBefore)
    {
        if (happened is CommandRouted routed)
        {
            PassOn(command, routed.Channels);
            return;
        }

        if (happened is AllClosed)
        {
            var raise = new RaiseEpoch(State.Epoch, happened.At);
            AfterWrite(() =>
                channelsBefore.ToList().ForEach(channel => Node.Tell(State.Id with { Channel = channel }, raise, Self)));
        }

        Answer(Receipts.ReplyTo(happened));
    }

    private void PassOn(Command command, ImmutableArray<string> channels)
    {
        var owner = State.Id;
        var passed = new ChannelCommand(command, State.Epoch, Schedule.Later(Node.Now, State.At));
        Await(() => Task.WhenAll(channels.Select(channel => Node.AskAsync(owner with { Channel = channel }, passed))), replies =>
        {
            var reply = replies.FirstOrDefault(reply => reply is Refused) ?? replies.FirstOrDefault() ?? new Accepted();
            if (command is OpenMessage && reply is Refused { Reason: RefusalReason.NotFound })
            {
                // The message that it was to replace has just ended.
                Decide(command, []);
            }
            else
            {
                Answer(reply);
            }
        });
    }

    /// <summary>
    /// The channels go first, so that an erase that is cut short leaves none whose epoch is ahead of the player's.
    /// </summary>
    private async Task<Reply> EraseAsync(ErasePlayer erase)
    {
        var player = State.Id;
        var database = Node.Log.Database;
        foreach (var channel in await Eraser.ChannelsAsync(database, player))
        {
            if (await Node.AskAsync(player with { Channel = channel }, new ChannelCommand(erase, State.Epoch, State.At))
                is Refused refused)
            {
                return refused;
            }
        }

        await Eraser.DeleteAsync(database, player);
        await Eraser.ScrubAsync(database);
        return new Accepted();
    }

    /// <summary>
    /// Whatever was acknowledged is in the log, so the parts are read from there, and none has to be woken or waited for.
    /// </summary>
    private async Task<List<EntityState>> ReadPartsAsync(EntityState state, bool ofGroups)
    {
        var now = Schedule.Later(Node.Now, state.At);
        List<EntityState> states = [state];
        foreach (var part in Composition.PartsOf(state).Where(part => (part.Channel is null) == ofGroups))
        {
            states.AddRange(
                await Seek.StatesAsync(part, entity => Node.Log.LatestStateAsync(entity, now, CancellationToken.None)));
        }

        return [.. Composition.InForce(states).Skip(1)];
    }
}
