using Embers.Persistence;
using Embers.Text;

namespace Embers.Actors;

/// <summary>The refusals that failures come to.</summary>
internal static class Refusals
{
    private const string IsReloading = " is reading its log again, and did not carry out the command.";

    /// <summary>The refusal that a failure to read or write the log comes to.</summary>
    public static Refused Unavailable(Exception cause) => cause switch
    {
        RefusedException refused => refused.Refusal,
        EmbersException => new(RefusalReason.Unavailable, cause.Message),
        _ => new(RefusalReason.Unavailable, $"The log is not available: {cause.GetBaseException().Message}"),
    };

    /// <summary>
    /// The entity has stopped, and nothing of the command was stored. Its successor can take the command at once.
    /// </summary>
    public static Refused Reloading(EntityId entity) => new(RefusalReason.Unavailable, $"{entity}{IsReloading}");

    public static Refused NoAnswer(string entity) => new(RefusalReason.Unavailable, $"{entity} did not answer in time.");

    public static bool IsForReloading(object answer) =>
        answer is Refused { Reason: RefusalReason.Unavailable } refused
        && refused.Detail.EndsWith(IsReloading, StringComparison.Ordinal);
}
