using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Finds the logs that a command concerns, asks the rules what it comes to, and records that.</summary>
internal sealed class CommandPlanner(Node node, AudienceLogs logs)
{
    public VotePlanner Votes { get; } = new(node, logs);

    private InputPlanner Input => new(node, logs, Votes);

    private Limits Limits => node.Settings.Limits;

    public Plan PlanFor(Command command, DateTimeOffset now)
    {
        logs.Receipts.ForgetOld(now);
        return command switch
        {
            _ when ReceiptLoader.PlanFor(node, logs.Receipts, command) is { } loading => loading,
            _ when logs.Receipts.Find(command, now) is { } receipt => Repeat(command, receipt),
            ErasePlayer erase => Erasure.PlanFor(node, logs, erase, now),
            _ when logs.Own.Damage is { } damage => new Plan.Answer(damage),
            AnswerMessage or CompleteReveal => Input.PlanFor(command, now),
            CloseAllMessages when logs.Own.Id.IsPlayer => CloseAllWithGroups(command),
            CloseAllMessages => CloseAll(command, [], now),
            _ when AudienceRules.ChannelIn(command) is { } name && logs.Find(name) is null => new Plan.WakeChannel(name),
            OpenMessage { Ask: not null } or EnqueueSteps { Steps: [[{ Ask: not null }]] } =>
                new QuestionPlanner(node, logs, Send).PlanFor(command, command.OnlyMessage()!, now),
            OpenMessage or EnqueueSteps => Send(command, NewNames.Random(), now),
            PauseChannel or DeleteCheckpoint => ToChannel(command, default, now),
            TakeBack taking => Withdraw(taking, now),
            ResumeChannel or ClearQueue or StopQueue => ToListedChannels(command, now),
            _ => ToHolder(command, default, now),
        };
    }

    private Plan Repeat(Command command, object receipt) => receipt is AnswerRouted routed
        ? Input.PassToGroup((AnswerMessage)command, routed)
        : new Plan.Answer(receipt) { HasReceipt = receipt is Accepted };

    private Decision AskAudienceRules(Command command, IReadOnlyList<EntityState> parts, DateTimeOffset now) =>
        AudienceRules.Decide(logs.Own.Tentative, parts, command, now, Limits, names: default);

    private Decision AskChannelRules(OpenLog channel, Command command, NewNames names, DateTimeOffset now) =>
        ChannelRules.Decide(channel.Tentative, command, now, Limits, names);

    private Plan.Answer Send(Command command, NewNames names, DateTimeOffset now) =>
        command is OpenMessage ? ToHolder(command, names, now) : ToChannel(command, names, now);

    /// <summary>A command for an id goes to the log that holds that message. A send replaces only one that shows.</summary>
    private Plan.Answer ToHolder(Command command, NewNames names, DateTimeOffset now)
    {
        var channel = MessageRules.IdIn(command) switch
        {
            { } id when command is OpenMessage => logs.ChannelShowing(id),
            { } id when logs.Own.Tentative.Find(id) is null => logs.HolderOf(id)?.Log,
            _ => null,
        };
        return channel is null
            ? logs.Conclude(logs.Own, AudienceRules.Decide(logs.Own.Tentative, [], command, now, Limits, names), command, now)
            : logs.Conclude(channel, AskChannelRules(channel, command, names, now), command, now);
    }

    private Plan.Answer Withdraw(TakeBack taking, DateTimeOffset now) => logs.HolderOf(new(taking.Id, taking.Sending)) is { } holder
        ? logs.Conclude(holder.Log, new MessageClosed(taking.Id) { Sending = taking.Sending }, taking, now)
        : new Plan.Answer(new Accepted());

    private Plan.Answer ToChannel(Command command, NewNames names, DateTimeOffset now)
    {
        var channel = logs.Find(AudienceRules.ChannelIn(command))!;
        var listing = ListingOf(channel, command, now);
        var decision = AskChannelRules(channel, command, names, now);
        if ((channel.Damage ?? listing.Refusal ?? decision.Refusal) is { } refusal)
        {
            return new Plan.Answer(refusal);
        }

        logs.RecordUnkeyed(logs.Own, listing, command, now);
        logs.BringIntoEpoch(channel, now);
        return logs.Conclude(channel, decision, command, now);
    }

    private Decision ListingOf(OpenLog channel, Command command, DateTimeOffset now)
    {
        var name = channel.Id.Channel!;
        if (!logs.Own.Tentative.Channels.Contains(name))
        {
            return AskAudienceRules(command, logs.ChannelStates, now);
        }

        // A prune that removed the channel's log may have removed the audience's too. Writing to both lets the fence detect it.
        return channel.Tentative.Sequence == 0 ? new ChannelOpened(name) : Decision.Nothing;
    }

    private Plan.Answer ToListedChannels(Command command, DateTimeOffset now)
    {
        var routing = AskAudienceRules(command, [], now);
        List<OpenLog> channels = [.. ((CommandRouted)routing.Events[0]).Channels.Select(name => logs.Find(name)!)];
        if (channels.Find(channel => channel.Damage is not null) is { } damaged)
        {
            return new Plan.Answer(damaged.Damage);
        }

        var answer = logs.Conclude(logs.Own, routing, command, now);
        foreach (var channel in channels)
        {
            logs.RecordUnkeyed(channel, AskChannelRules(channel, command, names: default, now), command, now);
        }

        return answer;
    }

    private Plan.Wait CloseAllWithGroups(Command command) => Plan.After(
        () => GroupViews.ReadAsync(node, logs.Own.Written),
        (groups, later) => CloseAll(command, groups, logs.CatchUp(later)));

    private Plan.Answer CloseAll(Command command, List<EntityState> groups, DateTimeOffset now)
    {
        var answer = logs.Conclude(logs.Own, AskAudienceRules(command, groups, now), command, now);
        foreach (var channel in logs.All.Where(log => log != logs.Own && log.Damage is null))
        {
            logs.BringIntoEpoch(channel, now);
        }

        return answer;
    }
}
