using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>Takes a player's answer or completed reveal to the message that it means, which may be a group's.</summary>
internal sealed class InputPlanner(Node node, AudienceLogs logs, VotePlanner votes)
{
    public Plan PlanFor(Command input, DateTimeOffset now)
    {
        if (logs.Audience.IsGroup)
        {
            return TakeFromMember((AnswerMessage)input, now);
        }

        if (Find(input, []) is { Shown.Waits: true } own)
        {
            return Press(input, own, now);
        }

        return Plan.After(
            () => GroupViews.ReadAsync(node, logs.Own.Written, only: InputRules.PlaceOf(input).Group),
            (groups, later) =>
            {
                var at = logs.CatchUp(later);
                return Press(input, Find(input, groups), at);
            });
    }

    /// <summary>The group decides whose answer is first. It never waits for a player, so the two cannot deadlock.</summary>
    public Plan PassToGroup(AnswerMessage answer, AnswerRouted routed)
    {
        var passed = answer with
        {
            To = routed.Entity.Audience,
            Channel = routed.Entity.Channel,
            Opening = routed.Opening,
            IsOpeningGuessed = answer.Opening is null,
            Key = answer.Key is null ? null : $"{Audience.Player(answer.Player)}/{answer.Key}",
        };
        return Plan.After(() => node.AskAsync(passed), (reply, _) => new Plan.Answer(reply) { HasReceipt = reply is Accepted });
    }

    private ScreenEntry? Find(Command input, List<EntityState> groups) =>
        InputRules.Find(logs.Own.Tentative, logs.ChannelStates.Concat(groups), input);

    private Plan Press(Command input, ScreenEntry? entry, DateTimeOffset now)
    {
        if (entry is not var (owner, shown))
        {
            return new Plan.Answer(InputRules.NotOnScreen(logs.Audience.Id, MessageRules.IdIn(input)!).Refusal);
        }

        if (input is not AnswerMessage answer)
        {
            return logs.Conclude(logs.Own, InputRules.CompleteReveal(logs.Own.Tentative, entry), input, now);
        }

        if (!owner.Audience.IsGroup)
        {
            return Answer(logs.Find(owner.Channel)!, answer, now);
        }

        if (((shown.Waits ? DoubtAbout(answer, now) : null) ?? InputRules.CheckAnswer(shown, answer)) is { } refusal)
        {
            return new Plan.Answer(refusal);
        }

        // Once it is answered the message is on no screen, so a retry needs a note of where the answer went.
        var routed = new AnswerRouted(owner, shown.OnScreen.Opening);
        if (answer.Key is not null)
        {
            logs.Record(logs.Own, routed.Keyed(answer, now));
        }

        return PassToGroup(answer, routed);
    }

    private Plan TakeFromMember(AnswerMessage answer, DateTimeOffset now) => logs.Find(answer.Channel) is { } log
        ? Answer(log, answer, now)
        : new Plan.Answer(InputRules.NotOnScreen(answer.Player, answer.Id).Refusal);

    private Refused? DoubtAbout(AnswerMessage answer, DateTimeOffset now) =>
        answer.Opening is null || answer.IsOpeningGuessed ? logs.RecentQuestions.Doubt(answer.Id, now) : null;

    private Plan Answer(OpenLog log, AnswerMessage answer, DateTimeOffset now)
    {
        var shown = log.Tentative.Find(answer.Id);
        if (shown is { Waits: true } && InputRules.IsOpening(shown, answer.Opening) && DoubtAbout(answer, now) is { } doubt)
        {
            return new Plan.Answer(doubt);
        }

        var decision = MessageRules.Answer(log.Tentative, answer);
        return decision.Events is [VoteCast] ? votes.Cast(log, shown!, answer, now) : logs.Conclude(log, decision, answer, now);
    }
}
