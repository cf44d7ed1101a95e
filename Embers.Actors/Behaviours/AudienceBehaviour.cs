using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// One player or group. Every command to it or to its channels passes through here and is decided before the next begins, which
/// is what keeps a sender's commands in order.
/// </summary>
internal sealed class AudienceBehaviour(Node node, Receipts receipts) : Behaviour
{
    private readonly ChannelLink _channels = new(
        node, receipts, (command, state, now) => Plan.Of(Rule(node, command, [], state, now), command, now));

    private PlaySession _session;

    public override DateTimeOffset? NextDue(EntityState state)
    {
        var scheduled = Schedule.NextAt(state);
        return scheduled is null || _session.GiveUpAt < scheduled ? _session.GiveUpAt : scheduled;
    }

    public override EntityEvent? Due(EntityState state, DateTimeOffset now) =>
        Schedule.Due(state, now) ?? _session.OnTime(state, now);

    public override void Observe(Change change) => _channels.Observe(change);

    public override void Recall(EntityEvent pruned) => _channels.Recall(pruned);

    public override void OnAwake(EntityState state) => _session = PlaySession.OnWaking(state, node.Now, node.SoleWriterSince);

    public override Func<Task<Action>>? Prepare(object request, EntityState state) =>
        request is Command ? _channels.Prepare(state) : null;

    public override IEnumerable<EntityEvent> OnPresence(EntityState state, Presence presence, DateTimeOffset now) =>
        _session.OnPresence(state, presence, now);

    public override Plan Handle(object request, EntityState state, DateTimeOffset now) => request switch
    {
        Command command when receipts.Find(command, now) is { } receipt => Repeat(command, receipt, state, now),
        ErasePlayer erase => Erasure.OfPlayer(node, state, receipts, erase, now),
        AnswerMessage or CompleteReveal when state.Id.IsPlayer => FindOnScreen((Command)request, state, now),
        AnswerMessage { Channel: { } channel } answer => _channels.PassTo(answer, channel, state, now),
        Command command => Route(command, state, now),
        _ => Read(request),
    };

    public override Plan OnPassed(Plan.Pass pass, object answer, EntityState state, DateTimeOffset now) =>
        _channels.OnPassed(pass, answer, state, now);

    private static Decision Rule(
        Node node, Command command, IReadOnlyList<EntityState> parts, EntityState state, DateTimeOffset now) =>
        AudienceRules.Decide(state, parts, command, now, node.Settings.Limits, RandomIds.MessageId);

    private Plan Read(object request) => request switch
    {
        GetScreen read =>
            Plan.After(() => LiveStates.ScreenAsync(node, read, default), (screen, _, _) => new Plan.Answer(screen)),
        GetChannels read =>
            Plan.After(() => ChannelReader.ReadAsync(node, read.To, default), (list, _, _) => new Plan.Answer(list)),
        GetOutcome read => new Plan.Read(async () => await OutcomeReader.ReadAsync(node, read, TimeSpan.Zero, default)),
        FeedQuery query => new Plan.Read(async () => await FeedReader.ReadAsync(node.Log.Database, query, node.Stopping)),
        _ => throw new ArgumentException($"An audience does not take {request.GetType().Name}.", nameof(request)),
    };

    private Plan Repeat(Command command, object receipt, EntityState state, DateTimeOffset now) => receipt switch
    {
        CommandRouted routed => _channels.PassToAll(command, routed.Channels, state, now),
        AnswerRouted routed when command is AnswerMessage answer => PassToGroup(answer, routed),
        _ => new Plan.Answer(receipt) { HasReceipt = receipt is Accepted },
    };

    /// <summary>A command for an id that the audience does not itself show may be for a message of one of its channels.</summary>
    private Plan Route(Command command, EntityState state, DateTimeOffset now)
    {
        var mayBeInChannel = !state.Channels.IsEmpty && command is not AnswerMessage;
        if (mayBeInChannel && MessageRules.IdIn(command) is { } id && state.Find(id) is null)
        {
            return _channels.PassById(command, id, state, now);
        }

        return AudienceRules.NeedsParts(state, command, node.Settings.Limits)
            ? DecideWithParts(command, state)
            : Decide(command, [], state, now);
    }

    private Plan.Wait DecideWithParts(Command command, EntityState state) => Plan.After(
        () => LiveStates.PartsAsync(node, state, part => (part.Channel is null) == (command is CloseAllMessages)),
        (parts, later, at) => Decide(command, parts, later, at));

    private Plan Decide(Command command, IReadOnlyList<EntityState> parts, EntityState state, DateTimeOffset now)
    {
        var decision = Rule(node, command, parts, state, now);
        if (decision.Refusal is null && AudienceRules.ChannelIn(command) is { } channel)
        {
            var passed = _channels.PassTo(command, channel, state, now);
            return decision.Events.IsEmpty ? passed : passed with { Events = Plan.Stamp(decision, command, now, isKeyed: false) };
        }

        var answer = Plan.Of(decision, command, now);
        return answer.Events switch
        {
            [CommandRouted routed] => _channels.PassToAll(command, routed.Channels, state, now) with { Events = answer.Events },
            [AllClosed { Channels.IsEmpty: false } closed] =>
                _channels.Raise(closed, state, answer with { Events = [] }) with { Events = answer.Events },
            _ => answer,
        };
    }

    private Plan FindOnScreen(Command input, EntityState state, DateTimeOffset now) =>
        InputRules.Find(state, [], input) is { Shown.Waits: true } own
            ? Press(input, own, state, now)
            : Plan.After(
                () => LiveStates.PartsAsync(node, state, _ => true),
                (parts, later, at) => Press(input, InputRules.Find(later, parts, input), later, at));

    private Plan Press(Command input, ScreenEntry? entry, EntityState state, DateTimeOffset now)
    {
        if (entry is not var (owner, shown))
        {
            return Plan.Of(InputRules.NotOnScreen(state.Id.Audience.Id, MessageRules.IdIn(input)!), input, now);
        }

        if (input is not AnswerMessage given)
        {
            return Plan.Of(InputRules.CompleteReveal(state, entry), input, now);
        }

        if (InputRules.CheckChoice(shown, given.Choice) is { } refusal)
        {
            return new Plan.Answer(refusal);
        }

        var answer = given with { Opening = shown.OnScreen.Opening };
        if (!owner.Audience.IsGroup)
        {
            return owner.Channel is { } channel ? _channels.PassTo(answer, channel, state, now) : Decide(answer, [], state, now);
        }

        // Once it is answered the message is on no screen, so a retry needs a note of where it went.
        var routed = new AnswerRouted(owner, shown.OnScreen.Opening);
        return PassToGroup(answer, routed) with { Events = answer.Key is null ? [] : Plan.Stamp(routed, answer, now) };
    }

    /// <summary>The group decides whose answer is first. It never waits for a player, so the two cannot deadlock.</summary>
    private Plan.Wait PassToGroup(AnswerMessage answer, AnswerRouted routed)
    {
        var passed = answer with
        {
            To = routed.Entity.Audience,
            Channel = routed.Entity.Channel,
            Opening = routed.Opening,
            Key = answer.Key is null ? null : $"{Audience.Player(answer.Player)}/{answer.Key}",
        };
        return Plan.After(
            () => node.AskAsync(new EntityId(passed.To), passed),
            (reply, _, _) => new Plan.Answer(reply) { HasReceipt = reply is Accepted });
    }
}
