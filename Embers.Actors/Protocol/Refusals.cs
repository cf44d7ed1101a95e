using Embers.Text;

namespace Embers.Actors;

/// <summary>The refusals that failures come to.</summary>
internal static class Refusals
{
    public static Refused ShuttingDown { get; } = new(RefusalReason.Unavailable, "Embers is shutting down.");

    /// <summary>The refusal that a failure to read or write the log comes to.</summary>
    public static Refused Unavailable(Exception cause) => cause switch
    {
        RefusedException refused => refused.Refusal,
        EmbersException => new(RefusalReason.Unavailable, cause.Message),
        _ => new(RefusalReason.Unavailable, $"The log is not available: {cause.GetBaseException().Message}"),
    };

    /// <summary>The audience's actor has stopped, and stored nothing of the command. Its successor can take the command.</summary>
    public static Refused Reloading(Audience audience) =>
        new(RefusalReason.Unavailable, $"{audience} is reading its log again, and did not carry out the command.")
        {
            MayRetryAtOnce = true,
        };

    public static Refused Damaged(string reason) => new(RefusalReason.Unavailable, $"{reason} Run embers repair.");

    public static Refused NoAnswer(Audience audience) => new(RefusalReason.Unavailable, $"{audience} did not answer in time.");
}
