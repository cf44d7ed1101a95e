namespace Embers.Actors;

/// <summary>Where a message stands and, once it has ended, how it ended.</summary>
/// <param name="State">Where it stands.</param>
/// <param name="Outcome">How it ended, or null if it has not.</param>
/// <param name="Choice">The choice that was picked, by a player or as the default of a time-out.</param>
/// <param name="By">The player who answered.</param>
/// <param name="At">When it ended.</param>
internal sealed record OutcomeBody(MessageState State, Ending? Outcome, string? Choice, string? By, DateTimeOffset? At)
{
    public static OutcomeBody Of(Outcome outcome) => new(outcome.State, outcome.Ending, outcome.Choice, outcome.By, outcome.At);

    public Outcome ToOutcome() => new(State) { Ending = Outcome, Choice = Choice, By = By, At = At };
}
