using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Sends a question, unless its <see cref="AskTerms"/> show that it has been sent already.</summary>
/// <param name="node">The node.</param>
/// <param name="logs">The audience's logs.</param>
/// <param name="send">Plans the sending of a command's message.</param>
internal sealed class QuestionPlanner(Node node, AudienceLogs logs, Func<Command, NewNames, DateTimeOffset, Plan> send)
{
    public Plan PlanFor(Command command, QueuedMessage question, DateTimeOffset now)
    {
        // A repeat of an asking has the same sending, and the same id too if it was given none.
        var sending = question.Ask!.Token is { } token
            ? RandomIds.SendingFrom((ulong)Ledger.Hash(token, Ledger.AudienceKey(logs.Own.Id)))
            : RandomIds.Sending();
        var id = question.Id ?? Origin.NameOf(sending)!;
        var asking = new Asking(command, question, id, sending);
        var wanted = new MessageRef(id, question.Ask.Once ? 0 : sending);
        if (logs.HolderOf(wanted) is { } held)
        {
            var wording = held.Origin.Question != 0 ? held.Origin.Question : Fingerprint.OfWording(held.Message);
            return Decide(asking, new Earlier(held.Outcome, wording), now);
        }

        var audience = logs.Own.Tentative;
        return Plan.After(
            () => OutcomeReader.EarlierAsync(node, audience, wanted),
            (earlier, later) => Decide(asking, earlier, logs.CatchUp(later)));
    }

    private static Plan.Answer AsFirstReply(Asking asking, Outcome first) => new(asking.Command is OpenMessage
        ? new Accepted { Id = asking.Id, Sending = first.Sending }
        : new Accepted { Ids = [[asking.Id]], Sendings = [[first.Sending]] });

    private Plan Decide(Asking asking, Earlier? earlier, DateTimeOffset now)
    {
        var (command, question, id, sending) = asking;
        var names = new NewNames(() => id, sending);
        if (earlier is not var (outcome, wording))
        {
            return send(command, names, now);
        }

        if (outcome.Sending == Origin.NameOf(sending))
        {
            return AsFirstReply(asking, outcome);
        }

        if (outcome.Ending is Ending.Closed or Ending.Dropped)
        {
            return send(command, names, now);
        }

        if (wording == Fingerprint.OfWording(question.Message))
        {
            return AsFirstReply(asking, outcome);
        }

        if (!question.Ask!.Again)
        {
            var detail = $"Another question has been sent to {logs.Audience} under the id '{id}'. Keep its outcome, or ask again.";
            return new Plan.Answer(new Refused(RefusalReason.QuestionChanged, detail) { Outcome = outcome });
        }

        if (logs.HolderOf(id) is { } old)
        {
            logs.RecordUnkeyed(old.Log, new MessageClosed(id), command, now);
        }

        return send(command, names, logs.CatchUp(now));
    }

    private sealed record Asking(Command Command, QueuedMessage Question, string Id, long Sending);
}
