namespace Embers.Actors;

/// <summary>What keeps a question from being sent twice, however long its sender or the server has been away.</summary>
/// <param name="Token">Names one asking. A repeat with it gets the first reply for as long as the log holds the message.</param>
internal sealed record AskTerms(string? Token)
{
    /// <summary>Sends nothing if the same question has been sent under this id, unless that was closed or dropped.</summary>
    public bool Once { get; init; }

    /// <summary>With <see cref="Once"/>: if another question has been sent under this id, this one takes its place.</summary>
    public bool Again { get; init; }
}
