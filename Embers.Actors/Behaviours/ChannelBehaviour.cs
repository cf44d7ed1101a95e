using Embers.Persistence;

namespace Embers.Actors;

/// <summary>One named queue of steps. It hears commands only from its audience.</summary>
internal sealed class ChannelBehaviour(Node node, Receipts receipts) : Behaviour
{
    private readonly MissedSteps _missed = new();

    // Whether it has made sure, since it woke, that no close-all has made it void.
    private bool _knowsEpoch;
    private RaiseEpoch? _closeAll;
    private DateTimeOffset? _watchedSince;

    // The last request for which the audience's epoch was read.
    private object? _checkedFor;

    public override DateTimeOffset? NextDue(EntityState state) => Schedule.NextAt(state, _watchedSince);

    public override EntityEvent? Due(EntityState state, DateTimeOffset now)
    {
        if (_closeAll is var (epoch, closedAt))
        {
            // What fell due before the close-all did happen, and nothing after it.
            var at = state.IsEmpty || now < closedAt ? now : Schedule.Later(closedAt, state.At);
            if (Schedule.Due(state, at, _watchedSince) is { } before)
            {
                return before;
            }

            _closeAll = null;
            return new EpochRaised(epoch) { At = at };
        }

        // Only a crash leaves such a step showing with no viewer.
        var isLeftShowing = _watchedSince is null && state.IsWhileWatched && !state.Showing.IsEmpty;
        return Schedule.Due(state, now, _watchedSince) ?? (isLeftShowing ? Schedule.Rewind(state, now) : null);
    }

    public override void Observe(Change change) => _missed.Observe(change);

    public override void OnAwake(EntityState state) => _knowsEpoch = state.IsEmpty;

    public override Func<Task<Action>>? Prepare(object request, EntityState state)
    {
        if (request is ChannelCommand current && current.Epoch == state.Epoch)
        {
            _knowsEpoch = true;
            return null;
        }

        var told = request switch
        {
            ChannelCommand { Command: ErasePlayer } => new RaiseEpoch(state.Epoch, state.At),
            ChannelCommand passed => new RaiseEpoch(passed.Epoch, passed.ClosedAllAt ?? passed.At),
            _ => request as RaiseEpoch,
        };
        if (told?.Epoch >= state.Epoch)
        {
            _knowsEpoch = true;
            _closeAll = told.Epoch > state.Epoch ? told : _closeAll;
            return null;
        }

        var isBehind = told is not null && !ReferenceEquals(request, _checkedFor);
        return _knowsEpoch && !isBehind ? null : ReadOfEpoch(request, state);
    }

    public override IEnumerable<EntityEvent> OnPresence(EntityState state, Presence presence, DateTimeOffset now)
    {
        var since = _watchedSince < now ? _watchedSince : now;
        _watchedSince = presence.ReadySince is null ? null : since;
        return [.. _missed.OnPresence(state, presence, now)];
    }

    public override Plan Handle(object request, EntityState state, DateTimeOffset now)
    {
        var passed = (ChannelCommand)request;
        if (passed.Command is ErasePlayer)
        {
            return Erasure.OfChannel(node, state.Id);
        }

        var answer = Decide(passed, state, now);
        if (answer.Reply is not Accepted accepted)
        {
            return answer;
        }

        var reply = new ChannelReply(accepted, answer.HasReceipt) { MessageIds = passed.WantsIds ? [.. state.MessageIds()] : [] };
        return answer with { Reply = reply };
    }

    private Plan.Answer Decide(ChannelCommand passed, EntityState state, DateTimeOffset now)
    {
        if (receipts.Find(passed.Command, now) is Reply first)
        {
            return new Plan.Answer(first) { HasReceipt = true };
        }

        if (passed.Epoch < state.Epoch)
        {
            return new Plan.Answer(
                new Refused(RefusalReason.Unavailable, $"A close-all overtook the command on its way to {state.Id}."));
        }

        return Plan.Of(
            ChannelRules.Decide(state, passed.Command, now, node.Settings.Limits, RandomIds.MessageId), passed.Command, now);
    }

    // A method of its own, or its closure would be allocated for every command.
    private Func<Task<Action>> ReadOfEpoch(object request, EntityState state) => () => ReadEpochAsync(request, state);

    /// <summary>
    /// The audience's log has the last word on the epoch. It is lower than the channel's if that log has lost its tail or has
    /// been removed, and then the channel starts afresh in it.
    /// </summary>
    private async Task<Action> ReadEpochAsync(object request, EntityState state)
    {
        EntityState? audience;
        try
        {
            audience = await node.Log.WrittenStateAsync(state.Id with { Channel = null }, DateTimeOffset.MaxValue, default);
        }
        catch (DamagedLogException)
        {
            audience = null;
        }

        return () =>
        {
            _knowsEpoch = true;
            _checkedFor = request;
            if (audience is not null && audience.Epoch != state.Epoch)
            {
                var at = audience.Epoch > state.Epoch ? audience.ClosedAllAt : null;
                _closeAll = new RaiseEpoch(audience.Epoch, at ?? node.Now);
            }
        };
    }
}
