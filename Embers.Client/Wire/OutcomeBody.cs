namespace Embers.Actors;

/// <summary>Where a message stands and, once it has ended, how it ended.</summary>
/// <param name="State">Where it stands.</param>
/// <param name="Outcome">How it ended, or null if it has not.</param>
/// <param name="Choice">The choice that was picked, by a player, by a vote or as the default of a time-out.</param>
/// <param name="By">The player who answered.</param>
/// <param name="At">When it ended.</param>
/// <param name="Sending">Which sending of the id it is about.</param>
/// <param name="Text">What the player typed.</param>
/// <param name="Votes">For a vote that has ended: how many voted for each choice.</param>
/// <param name="Watched">For a player's message that has ended: whether a viewer was ready while it showed.</param>
internal sealed record OutcomeBody(
    MessageState State,
    Ending? Outcome,
    string? Choice,
    string? By,
    DateTimeOffset? At,
    string? Sending,
    string? Text,
    IReadOnlyDictionary<string, int>? Votes,
    bool? Watched)
{
    public static OutcomeBody Of(Outcome it) =>
        new(it.State, it.Ending, it.Choice, it.By, it.At, it.Sending, it.Text, it.Votes, it.Watched);

    public Outcome ToOutcome() => new(State)
    {
        Ending = Outcome,
        Choice = Choice,
        By = By,
        At = At,
        Sending = Sending,
        Text = Text,
        Votes = Votes,
        Watched = Watched,
    };
}

/// <summary>A channel's newest checkpoint, and its question: the last message that was queued with it.</summary>
/// <param name="Checkpoint">What the game stored.</param>
/// <param name="Id">The question's id.</param>
/// <param name="Outcome">How the question stands.</param>
internal sealed record CheckpointBody(string Checkpoint, string Id, OutcomeBody Outcome)
{
    public static CheckpointBody Of(Checkpoint saved) => new(saved.Text, saved.Id, OutcomeBody.Of(saved.Outcome));

    public Checkpoint ToCheckpoint() => new(Checkpoint, Id, Outcome.ToOutcome());
}

/// <summary>What came of taking a label back.</summary>
/// <param name="TakenBack">How many of its messages were waiting or showing.</param>
internal sealed record TakeBackBody(long TakenBack);
