using System.Diagnostics;
using Embers.Persistence;

namespace Embers.Actors;

/// <summary>Puts a command's decision into a log.</summary>
internal static class Recording
{
    extension(AudienceLogs logs)
    {
        /// <summary>Records a decision, with the command's idempotency key on its last event, and gives its reply.</summary>
        public Plan.Answer Conclude(OpenLog log, Decision decision, Command command, DateTimeOffset now)
        {
            if ((log.Damage ?? decision.Refusal) is { } refusal)
            {
                return new Plan.Answer(refusal);
            }

            if (decision.Events is not [.. var others, var last])
            {
                return new Plan.Answer(new Accepted { Id = MessageRules.IdIn(command) });
            }

            logs.RecordUnkeyed(log, new Decision(others), command, now);
            logs.Record(log, last.Keyed(command, now));
            return new Plan.Answer(KeptResult.Of(last).ToReply(command.Key)) { HasReceipt = true };
        }

        /// <summary>Records events that go with a command whose idempotency key is on another event.</summary>
        public void RecordUnkeyed(OpenLog log, Decision decision, Command command, DateTimeOffset now)
        {
            foreach (var happened in decision.Events)
            {
                var trace = TraceIdOf(command);
                logs.Record(log, happened with { At = now, Source = command.Source, KeyName = command.KeyName, TraceId = trace });
            }
        }
    }

    /// <summary>Gives a new event all that a repeat of its command needs.</summary>
    public static EntityEvent Keyed(this EntityEvent happened, Command command, DateTimeOffset now)
    {
        happened.At = now;
        happened.Key = command.Key;
        happened.Fingerprint = command.Key is null ? 0 : Fingerprint.Of(command);
        happened.Source = command.Source;
        happened.KeyName = command.KeyName;
        happened.TraceId = TraceIdOf(command);
        return happened;
    }

    private static string? TraceIdOf(Command command) =>
        ActivityContext.TryParse(command.TraceParent, null, out var context) ? context.TraceId.ToHexString() : null;
}
