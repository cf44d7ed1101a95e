using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Plans the requests that change nothing. Each sees all that its sender's earlier commands did.</summary>
internal static class ReadPlanner
{
    public static Plan PlanFor(Node node, AudienceLogs logs, IRequest request) => request switch
    {
        GetView => new Plan.Answer(logs.TentativeView()),
        FeedQuery query => new Plan.Read(async () => await FeedReader.ReadAsync(node.Log.Database, query, node.Stopping)),
        _ when logs.Own.Damage is { } damage => new Plan.Answer(damage),
        GetScreen read => Plan.After(() => StoredScreens.ReadAsync(node, read, default), (screen, _) => new Plan.Answer(screen)),
        GetChannels => ChannelsOf(logs.ChannelStates),
        GetOutcome read => OutcomeOf(node, logs, read),
        Wake wake when logs.Find(wake.Channel) is { } log => new Plan.Answer(log.Damage ?? (object)new Woken(log.NextDue)),
        Wake wake => new Plan.WakeChannel(wake.Channel!),
        _ => throw new ArgumentException($"An audience does not take {request.GetType().Name}.", nameof(request)),
    };

    // It decodes every waiting message, so it is done outside the audience's turn.
    private static Plan.Read ChannelsOf(List<EntityState> channels) =>
        new(() => Task.FromResult<object>(ChannelReader.ListOf(channels)));

    private static Plan OutcomeOf(Node node, AudienceLogs logs, GetOutcome read)
    {
        var audience = logs.Own.Tentative;
        return OutcomeReader.Standing([audience, .. logs.ChannelStates], read.Id) is { } state
            ? new Plan.Answer(new Outcome(state))
            : new Plan.Read(async () => await OutcomeReader.EndingAsync(node, audience, read));
    }
}
