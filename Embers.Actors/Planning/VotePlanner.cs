using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>
/// Records votes, and ends a vote with its last ballot. Only the players' own logs say who is in a group, so the group reads its
/// members at the first ballot, and again whenever a ballot may be the last.
/// </summary>
internal sealed class VotePlanner(Node node, AudienceLogs logs)
{
    private int _membersAtLastCount;

    private int MostVoters => node.Settings.Limits.Voters;

    /// <summary>Plans an answer to a vote that shows in a log.</summary>
    public Plan Cast(OpenLog log, ShownMessage vote, AnswerMessage answer, DateTimeOffset now)
    {
        var mayBeLast = vote.Ballots.Choices.Count + 1 >= _membersAtLastCount;
        if (!logs.Audience.IsGroup)
        {
            return Record(log, answer, [answer.Player], now);
        }

        return mayBeLast && logs.Audience != Audience.Everyone
            ? Plan.After(ReadMembersAsync, (members, later) => Record(log, answer, members, logs.CatchUp(later)))
            : Record(log, answer, members: null, now);
    }

    public Plan Recount()
    {
        _membersAtLastCount = 0;
        var woken = new Plan.Answer(new Woken(NextDue: null));
        if (!logs.All.Any(log => OpenVotes(log).Any()))
        {
            return woken;
        }

        return Plan.After(ReadMembersAsync, (members, later) =>
        {
            var now = logs.CatchUp(later);
            foreach (var log in logs.All)
            {
                EndThoseComplete(log, members, now);
            }

            return woken;
        });
    }

    /// <summary>The votes that have a ballot, whether they show or are held.</summary>
    private static IEnumerable<ShownMessage> OpenVotes(OpenLog log) => log.Tentative.Showing
        .Concat(log.Tentative.Waiting.OfType<HeldStep>().SelectMany(held => held.Shown))
        .Where(shown => !shown.Ballots.Choices.IsEmpty);

    private Task<List<string>> ReadMembersAsync() =>
        GroupMembers.ReadAsync(node.Log.Database, logs.Audience.Id, MostVoters + 1, node.Stopping);

    private Plan.Answer Record(OpenLog log, AnswerMessage answer, List<string>? members, DateTimeOffset now)
    {
        var reply = logs.Conclude(log, MessageRules.Answer(log.Tentative, answer), answer, now);
        _membersAtLastCount = members?.Count ?? _membersAtLastCount;
        EndThoseComplete(log, members, now);
        return reply;
    }

    private void EndThoseComplete(OpenLog log, List<string>? members, DateTimeOffset now)
    {
        foreach (var vote in OpenVotes(log).Where(shown => IsComplete(shown, members)))
        {
            var winner = vote.Ballots.Winner(vote.OnScreen.Message);
            logs.Record(log, new VoteEnded(vote.Id, winner) { At = now, Sending = vote.Origin.Sending });
        }
    }

    private bool IsComplete(ShownMessage shown, List<string>? members)
    {
        var ballots = shown.Ballots.Choices;
        return ballots.Count >= MostVoters
            || (members is not null && members.TrueForAll(member => ballots.ContainsKey(Ballots.VoterOf(member, shown))));
    }
}
