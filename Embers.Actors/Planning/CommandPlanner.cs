using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Finds the logs that a command concerns, asks the rules what it comes to, and records that.</summary>
internal sealed class CommandPlanner(Node node, AudienceLogs logs)
{
    private readonly InputPlanner _input = new(node, logs);

    private Limits Limits => node.Settings.Limits;

    public Plan PlanFor(Command command, DateTimeOffset now)
    {
        logs.Receipts.ForgetOld(now);
        return command switch
        {
            _ when logs.Receipts.Find(command, now) is { } receipt => Repeat(command, receipt),
            ErasePlayer erase => Erasure.PlanFor(node, logs, erase, now),
            _ when logs.Own.Damage is { } damage => new Plan.Answer(damage),
            AnswerMessage or CompleteReveal => _input.PlanFor(command, now),
            CloseAllMessages when logs.Own.Id.IsPlayer => Plan.After(
                () => GroupViews.ReadAsync(node, logs.Own.Written),
                (groups, later) => CloseAll(command, groups, logs.CatchUp(later))),
            CloseAllMessages => CloseAll(command, [], now),
            EnqueueSteps or PauseChannel => ToChannel(AudienceRules.ChannelIn(command)!, command, now),
            ResumeChannel or ClearQueue or StopQueue => ToListedChannels(command, now),
            _ => ToHolder(command, now),
        };
    }

    private Plan Repeat(Command command, object receipt) => receipt is AnswerRouted routed
        ? _input.PassToGroup((AnswerMessage)command, routed)
        : new Plan.Answer(receipt) { HasReceipt = receipt is Accepted };

    private Decision AskAudienceRules(Command command, IReadOnlyList<EntityState> parts, DateTimeOffset now) =>
        AudienceRules.Decide(logs.Own.Tentative, parts, command, now, Limits, RandomIds.MessageId);

    private Decision AskChannelRules(OpenLog channel, Command command, DateTimeOffset now) =>
        ChannelRules.Decide(channel.Tentative, command, now, Limits, RandomIds.MessageId);

    /// <summary>A command for an id goes to the audience's own message with that id, or else to the first channel's.</summary>
    private Plan.Answer ToHolder(Command command, DateTimeOffset now)
    {
        if (MessageRules.IdIn(command) is { } id && logs.Own.Tentative.Find(id) is null)
        {
            foreach (var name in logs.Own.Tentative.Channels)
            {
                var channel = logs.Find(name)!;
                var held = command is OpenMessage ? channel.Tentative.Find(id) : channel.Tentative.FindStarted(id, now);
                if (held is not null)
                {
                    return logs.Conclude(channel, AskChannelRules(channel, command, now), command, now);
                }
            }
        }

        return logs.Conclude(logs.Own, AskAudienceRules(command, [], now), command, now);
    }

    private Plan ToChannel(string name, Command command, DateTimeOffset now)
    {
        if (logs.Find(name) is not { } channel)
        {
            return new Plan.WakeChannel(name);
        }

        var listing = ListingOf(channel, command, now);
        var decision = AskChannelRules(channel, command, now);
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
            logs.RecordUnkeyed(channel, AskChannelRules(channel, command, now), command, now);
        }

        return answer;
    }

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
