using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Plans the requests that change nothing. Each sees all that its sender's earlier commands did.</summary>
internal static class ReadPlanner
{
    public static Plan PlanFor(Node node, AudienceLogs logs, IRequest request) => request switch
    {
        GetView => new Plan.Answer(logs.TentativeView()),
        FeedQuery query => new Plan.Read(async () => await FeedReader.ReadAsync(node, query, node.Stopping)),
        GetLabel read => new Plan.Read(async () => await LabelReader.CountAsync(node.Log.Database, read.Label, node.Stopping)),
        _ when logs.Own.Damage is { } damage => new Plan.Answer(damage),
        GetScreen read => Plan.After(() => StoredScreens.ReadAsync(node, read, default), (screen, _) => new Plan.Answer(screen)),
        GetChannels => ChannelsOf(logs.ChannelStates),
        GetOutcome read => OutcomeOf(node, logs, new MessageRef(read.Id, Origin.SendingNamed(read.Sending)), outcome => outcome),
        GetCheckpoint read when logs.Find(read.Channel) is { } channel => CheckpointOf(node, logs, channel),
        GetCheckpoint read => new Plan.WakeChannel(read.Channel),
        Wake wake when logs.Find(wake.Channel) is { } log => new Plan.Answer(log.Damage ?? (object)new Woken(log.NextDue)),
        Wake wake => new Plan.WakeChannel(wake.Channel!),
        _ => throw new ArgumentException($"An audience does not take {request.GetType().Name}.", nameof(request)),
    };

    // It decodes every waiting message, so it is done outside the audience's turn.
    private static Plan.Read ChannelsOf(List<EntityState> channels) =>
        new(() => Task.FromResult<object>(ChannelReader.ListOf(channels)));

    private static Plan OutcomeOf(Node node, AudienceLogs logs, MessageRef wanted, Func<Outcome, object> reply)
    {
        var audience = logs.Own.Tentative;
        return logs.HolderOf(wanted) is { } holder
            ? new Plan.Answer(reply(holder.Outcome))
            : new Plan.Read(async () => reply(await OutcomeReader.EndingAsync(node, audience, wanted)));
    }

    private static Plan CheckpointOf(Node node, AudienceLogs logs, OpenLog channel)
    {
        if (channel.Tentative.Checkpoint is not var (text, question))
        {
            return new Plan.Answer(channel.Damage ?? new Refused(RefusalReason.NotFound, $"{channel.Id} has no checkpoint."));
        }

        return OutcomeOf(node, logs, question, outcome => new Checkpoint(text, question.Id, outcome));
    }
}
